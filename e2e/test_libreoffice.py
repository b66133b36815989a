"""LibreOffice's own LanguageTool client, set to our server, proofreads the paragraphs of a Writer document."""

import json
import shutil
import subprocess
import uuid
from pathlib import Path

SETTINGS = """<?xml version="1.0" encoding="UTF-8"?>
<oor:items xmlns:oor="http://openoffice.org/2001/registry">
  <item oor:path="/org.openoffice.Office.Linguistic/GrammarChecking/LanguageTool">
    <prop oor:name="BaseURL" oor:op="fuse"><value>{server}/v2</value></prop>
    <prop oor:name="IsEnabled" oor:op="fuse"><value>true</value></prop>
  </item>
</oor:items>
"""

# It runs in the system's Python, which has LibreOffice's bridge, and Writer chooses the checker by the locale.
SCRIPT = """
import json, sys, time
import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import Locale
from com.sun.star.text.TextMarkupType import PROOFREADING

pipe, server, texts = sys.argv[1:]
local = uno.getComponentContext()
resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
for _ in range(400):
    try:
        context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        break
    except NoConnectException:
        time.sleep(0.25)
create = lambda name: context.ServiceManager.createInstanceWithContext(name, context)
desktop = create("com.sun.star.frame.Desktop")
try:
    node = PropertyValue("nodepath", 0, "/org.openoffice.Office.Linguistic/GrammarChecking/LanguageTool", 0)
    settings = create("com.sun.star.configuration.ConfigurationProvider").createInstanceWithArguments(
        "com.sun.star.configuration.ConfigurationAccess", (node,))
    assert settings.BaseURL == server + "/v2", "the text would go elsewhere"
    document = desktop.loadComponentFromURL("private:factory/swriter", "_blank", 0, ())
    proofreader, found = create("com.sun.star.linguistic2.ProofreadingIterator"), {}
    for tag, text in json.loads(texts).items():
        locale, cursor = Locale(*tag.split("-"), ""), document.Text.createTextCursor()
        cursor.gotoEnd(True)
        # Writer also checks in the background, and would keep its answer for the new text in the old locale.
        document.StyleFamilies.ParagraphStyles.Standard.CharLocale = locale
        cursor.String = text
        paragraph = document.getFlatParagraphIterator(PROOFREADING, False).getFirstPara()
        errors = proofreader.checkSentenceAtPosition(document, paragraph, text, locale, 0, -1, -1).aErrors
        found[tag] = [[it.nErrorStart, it.nErrorLength, it.aSuggestions[0]] for it in errors]
    document.close(True)
    print(json.dumps(found))
finally:
    desktop.terminate()
"""


def test_each_locale_gets_its_corrections(fast_server: str, tmp_path: Path) -> None:
    office = shutil.which("soffice")
    assert office, "this test needs LibreOffice Writer, and python3-uno"
    (tmp_path / "user").mkdir()
    (tmp_path / "user/registrymodifications.xcu").write_text(SETTINGS.format(server=fast_server), encoding="utf-8")
    pipe, regions = uuid.uuid4().hex, ["US", "AU", "CA", "NZ", "ZA"]
    # The client keeps its answers by the text alone, so no two are the same.
    english = {f"en-{region}": f"😀 She has wrote a letter from {region}." for region in regions}
    texts = json.dumps(english | {"es-MX": "Vivo en un casa grande."})
    flags = ["--headless", f"-env:UserInstallation={tmp_path.as_uri()}", f"--accept=pipe,name={pipe};urp;"]
    with subprocess.Popen([office, *flags]) as process:
        try:
            command = ["/usr/bin/python3", "-c", SCRIPT, pipe, fast_server, texts]
            done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300)
            assert done.returncode == 0, done.stderr
            process.wait(60)
        finally:
            process.terminate()
    assert json.loads(done.stdout) == {tag: [[11, 5, "written"]] for tag in english} | {"es-MX": [[8, 2, "una"]]}
