# One process takes all the files, because it checks them in parallel itself.
- id: ngrammar
  name: ngrammar
  description: Find grammar errors in Markdown, HTML and plain text.
  entry: ngrammar check
  language: rust
  files: '(?i)\.(md|markdown|mdx|qmd|rmd|html?|txt)$'
  exclude: '(?i)(^|/)((licen[sc]e|unlicense|copying)[._-][^/]*|(requirements|constraints|cmakelists|robots)([._-][^/]*)?\.txt)$'
  require_serial: true

- id: ngrammar-fix
  name: ngrammar fix
  description: Correct the surest grammar errors in Markdown, HTML and plain text.
  entry: ngrammar fix --write --strictness liberal
  language: rust
  files: '(?i)\.(md|markdown|mdx|qmd|rmd|html?|txt)$'
  exclude: '(?i)(^|/)((licen[sc]e|unlicense|copying)[._-][^/]*|(requirements|constraints|cmakelists|robots)([._-][^/]*)?\.txt)$'
  require_serial: true
