from django.template import Context, Engine


def rendered(folder, name, source, **context):
    (folder / name).write_text(source)
    engine = Engine(dirs=[folder], loaders=["community_kb.pages.template_loader.Loader"])
    return engine.get_template(name).render(Context(context))


def test_a_page_loses_its_indentation_and_peoples_text_keeps_its_own(tmp_path):
    source = "<p>\n    <textarea>{{ text }}</textarea>\n</p>"
    page = rendered(tmp_path, "page.html", source, text="a\n  b")
    assert page == "<p>\n<textarea>a\n  b</textarea>\n</p>"


def test_a_mail_keeps_its_indentation(tmp_path):
    assert rendered(tmp_path, "mail.txt", "News:\n  one") == "News:\n  one"


def test_the_site_serves_its_pages_without_indentation(client, db):
    lines = client.get("/help/").text.splitlines()
    assert len(lines) > 20
    assert [line for line in lines if line.startswith(" ")] == []
