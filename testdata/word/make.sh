#!/bin/sh
# Makes the Word documents of this folder from their sources, each with a real producer.
set -eu
cd "$(dirname "$0")"
profile=$(mktemp -d)
trap 'rm -r "$profile"' EXIT
pandoc report.md --output report.docx
soffice -env:UserInstallation="file://$profile" --headless --convert-to docx story.fodt
