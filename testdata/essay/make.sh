#!/bin/sh
# Converts essay.md into every other format, with pandoc and LibreOffice.
set -eu
cd "$(dirname "$0")"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
office() { soffice -env:UserInstallation="file://$work/profile" --headless --convert-to "$1" --outdir "$work" "$2"; }

for ending in tex rst adoc odt docx; do pandoc essay.md --standalone --output "essay.$ending"; done
pandoc essay.md --output essay.html

# The PDF gets small pages, a running head, a page number and hyphenation.
office fodt essay.odt
head='<style:header><text:p>A Sumer at the Harbour</text:p></style:header>'
sed -i -e 's/fo:page-width="[^"]*"/fo:page-width="11cm"/; s/fo:page-height="[^"]*"/fo:page-height="17cm"/' \
    -e 's/fo:margin-\(top\|bottom\|left\|right\)="\(1in\|2.54cm\)"/fo:margin-\1="1.2cm"/g' \
    -e 's/fo:hyphenate="false"/fo:hyphenate="true"/g' -e "s|<style:footer>|$head&|" \
    -e 's/difficult/diffi\&#173;cult/; s/customers/cus\&#173;tom\&#173;ers/; s/remember/re\&#173;mem\&#173;ber/' "$work/essay.fodt"
office pdf "$work/essay.fodt"
cp "$work/essay.pdf" essay.pdf
office odt essay.docx
cp "$work/essay.odt" libreoffice.odt
office 'pdf:writer_pdf_Export:{"EncryptFile":{"type":"boolean","value":"true"},"DocumentOpenPassword":{"type":"string","value":"bread"}}' essay.odt
cp "$work/essay.pdf" locked.pdf
