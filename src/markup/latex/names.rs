//! What the commands and environments of LaTeX and its common packages mean for the prose.

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Command {
    Heading,
    /// Its argument is a block of its own, such as a caption or a footnote.
    Aside,
    /// Its argument is part of the sentence, after this many that are not prose.
    Text(usize),
    /// It shows nothing, and takes no argument.
    Declaration,
    /// Neither it nor its arguments are part of the sentence.
    Unseen,
    Definition,
    /// Its argument is code, between any two marks.
    Verbatim,
    Symbol(&'static str),
    /// The combining mark that it puts on a letter.
    Accent(char),
    /// With its arguments it stands for a word: a citation, a reference, code, or a macro of the writer's own.
    Word,
}

const COMMANDS: [(Command, &str); 9] = [
    (
        Command::Heading,
        "title subtitle part chapter section subsection subsubsection paragraph subparagraph frametitle framesubtitle",
    ),
    (Command::Aside, "abstract caption footnote footnotetext endnote marginpar subcaption thanks"),
    (
        Command::Text(0),
        "alert centerline emph enquote fbox hl hyperref mbox sout st text textbf textit textmd textnormal textrm textsc \
         textsl textup texorpdfstring ul uline underline",
    ),
    (Command::Text(1), "colorbox href hyperlink hypertarget parbox raisebox scalebox textcolor"),
    (Command::Text(2), "multicolumn multirow resizebox"),
    (
        Command::Declaration,
        "Huge LARGE Large appendix arraybackslash bf bfseries bigskip bottomrule centering cleardoublepage clearpage em \
         else endfirsthead endfoot endhead endlastfoot fi footnotesize hfill hline huge indent it itshape large \
         leavevmode maketitle medskip midrule newpage noindent normalfont normalsize pause protect raggedleft \
         raggedright relax rm rmfamily sc scriptsize scshape sf sffamily sl small smallskip strut tableofcontents \
         tightlist tiny toprule vfill xspace",
    ),
    (
        Command::Unseen,
        "addcontentsline addtocounter addtolength author autocite bibliography bibliographystyle citep cline cmidrule \
         color date documentclass footcite footnotemark hspace include includegraphics index input label nocite \
         pagebreak pagestyle parencite printbibliography setcounter setlength textsubscript textsuperscript \
         thispagestyle todo usepackage vspace",
    ),
    (
        Command::Definition,
        "DeclareMathOperator NewDocumentCommand def edef gdef let newcommand newenvironment newtheorem providecommand \
         renewcommand renewenvironment",
    ),
    (Command::Verbatim, "verb lstinline"),
];

/// Each command, and what it prints.
const SYMBOLS: &str = "%=% &=& $=$ #=# _=_ {={ }=} ldots=… dots=… textellipsis=… textendash=– textemdash=— \
                       textquotesingle=' textquotedbl=\" textquoteleft=‘ textquoteright=’ textquotedblleft=“ \
                       textquotedblright=” textless=< textgreater=> slash=/ pounds=£ euro=€ S=§ ss=ß ae=æ AE=Æ oe=œ \
                       OE=Œ o=ø O=Ø aa=å AA=Å l=ł L=Ł i=i textexclamdown=¡ textquestiondown=¿ -= /= @= !=";
const ACCENTS: &str =
    "`\u{300}'\u{301}^\u{302}~\u{303}=\u{304}u\u{306}.\u{307}\"\u{308}r\u{30a}H\u{30b}v\u{30c}c\u{327}k\u{328}";

impl Command {
    pub fn of(name: &str) -> Self {
        let listed = || COMMANDS.iter().find(|(_, names)| has(names, name)).map(|(command, _)| *command);
        let symbol = || SYMBOLS.split(' ').find_map(|it| it.strip_prefix(name)?.strip_prefix('=')).map(Self::Symbol);
        let accent = || ACCENTS.split_once(name).filter(|_| name.len() == 1)?.1.chars().next().map(Self::Accent);
        match name {
            "" | " " | "\t" | "," | ";" | ":" | "quad" | "qquad" | "space" => Self::Symbol(" "),
            _ => listed().or_else(symbol).or_else(accent).unwrap_or(Self::Word),
        }
    }
}

#[derive(PartialEq)]
pub(super) enum Environment {
    Maths,
    /// Code, a drawing, a list of references, or another language.
    NoProse,
    /// A list or a table, whose parts need not be sentences.
    Items,
    Other,
}

impl Environment {
    pub fn of(name: &str) -> Self {
        let name = name.trim_end_matches('*');
        let lower = name.to_ascii_lowercase();
        if has("align alignat array displaymath dmath eqnarray equation flalign gather math multline", name) {
            Self::Maths
        } else if ["verbatim", "code", "lstlisting", "picture"].iter().any(|part| lower.contains(part))
            || has("CSLReferences Shaded algorithmic alltt comment filecontents minted otherlanguage", name)
            || has("circuitikz forest thebibliography tikzcd", name)
        {
            Self::NoProse
        } else if lower.contains("tabular") || has("description enumerate frame itemize list longtable tabbing", name) {
            Self::Items
        } else {
            Self::Other
        }
    }
}

fn has(names: &str, name: &str) -> bool {
    names.split(' ').any(|it| it == name)
}
