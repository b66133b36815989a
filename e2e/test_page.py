"""Uses the web page in a real Chromium."""

import json
import re
from pathlib import Path
from zipfile import ZipFile

import pytest
from playwright.sync_api import expect

WRONG_FORM = "She has wrote a letter."
MISSPELLED = "I did not recieve it."
ESSAY = f"{WRONG_FORM}\n\nWe painted the the fence. {MISSPELLED}"
REPORT = Path(__file__).parent.parent / "testdata" / "word" / "report.docx"
TABS = ["Findings", "Sentences", "Spelling", "Vocabulary", "Score", "Exercises"]

expect.set_options(timeout=30_000)


@pytest.fixture
def errors():
    """What the console reported. A test that expects an error takes it out."""
    return []


@pytest.fixture
def page(browser, server, errors):
    """A fresh page, which may neither log an error nor call another origin."""
    page = browser.new_page(viewport={"width": 1280, "height": 800})
    urls = []
    page.on("request", lambda request: urls.append(request.url))
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.goto(server)
    expect(page.locator("#status")).to_contain_text("0 words")
    yield page
    page.close()
    assert errors == []
    assert [url for url in urls if not url.startswith(server.rstrip("/") + "/")] == []


def editor(page):
    return page.get_by_role("textbox", name="Essay")


def underline(page, text):
    return page.locator("#backdrop .finding", has_text=text)


def wait_for_check(page):
    expect(page.locator("#status")).to_contain_text("finding")


def write(page, text):
    editor(page).fill(text)
    wait_for_check(page)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    return page.get_by_role("tabpanel", name=name)


def click_underline(page, text):
    box = underline(page, text).bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def drop(page, name, content):
    script = "([name, content]) => { const t = new DataTransfer(); t.items.add(new File([content], name)); return t }"
    editor(page).dispatch_event("drop", {"dataTransfer": page.evaluate_handle(script, [name, content])})


def download_marked(page):
    with page.expect_download() as download:
        press(page, "Marked copy")
    with ZipFile(download.value.path()) as package:
        return download.value.suggested_filename, package.read("word/document.xml").decode()


def forgive_failed_requests(errors):
    errors[:] = [error for error in errors if "Failed to load resource" not in error]


def test_type_accept_undo_change_strictness_and_read_the_score(page):
    editor(page).press_sequentially(ESSAY)
    wait_for_check(page)
    click_underline(page, "wrote")
    expect(page.locator("#backdrop .context").first).to_be_visible()
    page.get_by_text("Evidence", exact=True).click()
    expect(page.locator("#evidence li").first).to_be_visible()
    press(page, "Replace with “written”")
    expect(editor(page)).to_have_value(ESSAY.replace("wrote", "written"))
    press(page, "Undo")
    expect(editor(page)).to_have_value(ESSAY)
    expect(underline(page, "wrote")).to_be_visible()

    with page.expect_response(lambda response: '"very-strict"' in (response.request.post_data or "")) as answer:
        page.get_by_label("Strictness").select_option("very-strict")
    assert answer.value.json()["strictness"] == "very-strict"

    with page.expect_response("**/api/score") as answer:
        panel = open_tab(page, "Score")
    assert float(page.locator("#score").inner_text()) == pytest.approx(answer.value.json()["score"], abs=0.051)
    expect(panel.get_by_role("img", name=re.compile("Grammar"))).to_be_visible()
    expect(panel).to_contain_text("language, not content")


def test_a_dismissal_outlasts_edits_and_reloads_and_can_be_undone(page):
    write(page, ESSAY)
    click_underline(page, "wrote")
    press(page, "Dismiss")
    expect(underline(page, "wrote")).to_have_count(0)
    press(page, "Undo")
    click_underline(page, "wrote")
    press(page, "Dismiss")
    write(page, f"It is late. {ESSAY}")
    page.reload()
    expect(editor(page)).to_have_value(f"It is late. {ESSAY}")
    expect(underline(page, "recieve")).to_be_visible()
    expect(underline(page, "wrote")).to_have_count(0)


def test_markup_in_an_essay_stays_text(page):
    markup = "<script>document.title = 'ran'</script> <img src=x>"
    write(page, f"{markup}\n\n{WRONG_FORM}")
    expect(page.locator("#backdrop")).to_contain_text(markup)
    expect(open_tab(page, "Sentences")).to_contain_text("<script>")
    expect(page.locator("main script, main img")).to_have_count(0)
    assert page.title() != "ran"


def test_an_emoji_does_not_shift_an_underline(page):
    write(page, f"We won.\n{WRONG_FORM}")
    plain = underline(page, "wrote").bounding_box()
    text = f"We won 🎉🎉🎉.\n{WRONG_FORM}"
    write(page, text)
    expect(underline(page, "wrote")).to_have_text("wrote")
    assert underline(page, "wrote").bounding_box() == pytest.approx(plain, abs=1)
    click_underline(page, "wrote")
    press(page, "Replace with “written”")
    expect(editor(page)).to_have_value(text.replace("wrote", "written"))


def test_underlines_stay_under_their_words_far_down_a_text(page):
    paragraph = "The road to the village follows the river for a long way. " * 6
    write(page, f"{paragraph}\n\n\n" * 60 + f"{paragraph}{MISSPELLED}")
    underline(page, "recieve").scroll_into_view_if_needed()
    box = underline(page, "recieve").bounding_box()
    page.mouse.dblclick(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    assert editor(page).evaluate("it => it.value.slice(it.selectionStart, it.selectionEnd)").strip() == "recieve"


def test_only_the_changed_paragraph_is_checked_again(page):
    write(page, ESSAY)
    sent = []
    page.on("request", lambda request: sent.append(request.post_data_json["text"]))
    write(page, ESSAY.replace("letter", "book"))
    assert sent == ["She has wrote a book."]


def test_under_auto_the_whole_text_decides_the_language(page, server):
    info = page.request.get(f"{server.rstrip('/')}/api/info").json()
    sent = []

    def check(route):
        request = route.request.post_data_json
        sent.append((request["language"], request["text"]))
        route.continue_(post_data=json.dumps({**request, "language": "en-GB"}))

    languages = [*info["languages"], {"code": "auto", "name": "Any language"}]
    page.route("**/api/info", lambda route: route.fulfill(json={**info, "languages": languages}))
    page.route("**/api/check", check)
    page.reload()
    page.get_by_label("Language").select_option("auto")
    write(page, ESSAY)
    assert sent[0] == ("auto", ESSAY)
    assert [language for language, _ in sent[1:]] == ["en-GB", "en-GB"]


def test_a_dropped_file_is_opened_and_undo_brings_back_the_text(page):
    write(page, MISSPELLED)
    drop(page, "essay.txt", f"Hello.\r\n\r\n{WRONG_FORM}")
    expect(underline(page, "wrote")).to_have_text("wrote")
    press(page, "Undo")
    expect(editor(page)).to_have_value(MISSPELLED)


def test_the_marked_copy_leaves_out_what_was_dismissed(page):
    expect(page.get_by_role("button", name="Marked copy")).to_be_disabled()
    write(page, f"We won 🎉. {ESSAY}")
    click_underline(page, "wrote")
    press(page, "Dismiss")
    name, xml = download_marked(page)
    assert name == "essay.marked.docx"
    assert ">receive<" in xml
    assert "written" not in xml


def test_a_word_file_is_marked_in_its_own_formatting_until_it_is_edited(page):
    page.locator("#picker").set_input_files(REPORT)
    expect(underline(page, "becuase")).to_be_visible()
    expect(underline(page, "animals")).to_have_count(0)
    name, xml = download_marked(page)
    assert name == "report.marked.docx"
    assert ">written<" in xml
    assert "<w:tbl>" in xml
    write(page, editor(page).input_value() + MISSPELLED)
    assert "<w:tbl>" not in download_marked(page)[1]


def test_one_of_several_documents_is_chosen(page):
    rows = [{"id": "ana", "text": WRONG_FORM}, {"id": "ben", "text": MISSPELLED}]
    drop(page, "class.jsonl", "\n".join(map(json.dumps, rows)))
    page.get_by_role("dialog").get_by_role("button", name="ben").click()
    expect(editor(page)).to_have_value(MISSPELLED)


def test_a_refused_file_is_reported_and_the_text_is_kept(page, errors):
    write(page, MISSPELLED)
    drop(page, "essay.pdf", "%PDF-1.7\n")
    expect(page.get_by_role("alert")).to_contain_text("essay.pdf could not be opened")
    expect(editor(page)).to_have_value(MISSPELLED)
    forgive_failed_requests(errors)


def test_a_server_that_is_down_is_reported(page, errors):
    page.route("**/api/check", lambda route: route.abort())
    editor(page).fill(WRONG_FORM)
    expect(page.get_by_role("alert")).to_contain_text("does not answer")
    page.unroute("**/api/check")
    press(page, "Try again")
    expect(underline(page, "wrote")).to_be_visible()
    forgive_failed_requests(errors)


def test_another_language_gets_a_notice(page):
    page.get_by_label("Language").select_option("en-GB")
    write(page, "Das ist ein sehr schönes Haus und wir wohnen dort seit vielen Jahren mit unseren Kindern.")
    expect(page.locator("#notice")).to_contain_text("language")


def test_the_keyboard_is_enough(page):
    expect(editor(page)).to_be_focused()
    page.keyboard.type(f"{WRONG_FORM} {MISSPELLED}")
    wait_for_check(page)
    page.keyboard.press("F8")
    expect(page.locator("#card")).to_be_focused()
    expect(page.locator("#card")).to_contain_text("wrote")
    for key in ["Shift+F8", "Tab", "Enter"]:
        page.keyboard.press(key)
    expect(editor(page)).to_have_value(f"{WRONG_FORM} I did not receive it.")
    page.keyboard.press("Escape")
    expect(editor(page)).to_be_focused()
    page.keyboard.press("Control+z")
    expect(editor(page)).to_have_value(f"{WRONG_FORM} {MISSPELLED}")
    for key in ["Tab", "Tab", "ArrowRight"]:
        page.keyboard.press(key)
    expect(page.get_by_role("tab", name="Sentences", selected=True)).to_be_focused()
    expect(page.get_by_role("row")).to_have_count(3)


def test_a_misspelling_is_replaced_everywhere(page):
    write(page, f"{MISSPELLED}\n\n{MISSPELLED}")
    open_tab(page, "Spelling")
    press(page, "Replace every “recieve” with “receive”")
    expect(editor(page)).to_have_value("I did not receive it.\n\nI did not receive it.")


def test_an_exercise_is_solved(page):
    open_tab(page, "Exercises")
    page.get_by_label("A sentence with gaps").fill("It depends {of,on} you.")
    press(page, "Solve")
    expect(page.locator(".solved")).to_have_text("It depends on you.")


@pytest.mark.parametrize("width", [320, 390])
def test_a_phone_needs_no_sideways_scrolling(page, width):
    page.set_viewport_size({"width": width, "height": 740})
    press(page, "Try a sample essay")
    wait_for_check(page)
    page.keyboard.press("F8")
    for name in TABS:
        panel = open_tab(page, name)
        expect(panel).not_to_have_attribute("aria-busy", "true")
        for box in [page.locator("html"), page.locator(".sheet"), panel]:
            assert box.evaluate("it => it.scrollWidth <= it.clientWidth"), name


def test_the_language_is_detected(page):
    expect(page.get_by_role("switch", name="Deep check")).to_be_hidden()
    page.get_by_label("Language").select_option(label="Detect language")
    editor(page).fill("Vivo en un casa grande.")
    expect(underline(page, "un")).to_be_visible()


def test_the_deep_switch_asks_for_a_second_opinion_where_there_is_one(browser, deep_server):
    page = browser.new_page()
    page.goto(deep_server)
    switch = page.get_by_role("switch", name="Deep check")
    expect(switch).to_be_checked()
    for change, is_deep in [(lambda: editor(page).fill(WRONG_FORM), True), (switch.uncheck, False)]:
        with page.expect_request("**/api/check") as sent:
            change()
        assert sent.value.post_data_json["deep"] is is_deep
        expect(underline(page, "wrote")).to_be_visible()
    page.get_by_label("Language").select_option("es")
    expect(switch).to_be_disabled()
    page.close()
