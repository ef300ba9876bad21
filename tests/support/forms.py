"""Uses a page's main form as a browser without scripts would."""

from html.parser import HTMLParser
from urllib.parse import urljoin


class FormPage:
    """`fields` is what the form would send, and `says` is the page's text."""

    def __init__(self, client, address):
        self.client = client
        self.address = address
        self._show(client.get(address))

    def _show(self, response):
        while response.status_code == 302:
            self.address = response.url
            response = self.client.get(self.address)
        form = _Form()
        form.feed(response.text[response.text.index("<main") :])
        self.fields, self.radios, self._buttons = form.fields, form.radios, form.buttons
        self.menus = form.menus
        self.says = " ".join("".join(form.text).split())

    def has(self, button):
        return button in self._buttons

    def press(self, button="save", **typed):
        """A button goes by its id, its name, `name=value`, or else its class."""
        pressed = self._buttons[button]
        sent = self.fields | typed
        if "name" in pressed:
            sent[pressed["name"]] = pressed.get("value", "")
        self.address = urljoin(self.address, pressed.get("formaction", "")).partition("#")[0]
        self._show(self.client.post(self.address, sent))


class _Form(HTMLParser):
    def __init__(self):
        super().__init__()
        self.fields, self.radios, self.buttons, self.text = {}, {}, {}, []
        self.menus = {}
        self._textarea = None
        self._select = None

    def handle_starttag(self, tag, attrs):
        given = dict(attrs)
        name, value = given.get("name"), given.get("value") or ""
        if tag == "button":
            for key in (given.get("id"), name, f"{name}={value}", given.get("class")):
                self.buttons[key] = given
        elif tag == "textarea":
            self._textarea = name
            self.fields[name] = ""
        elif tag == "select":
            self._select = name
            self.menus[name] = []
        elif tag == "option" and self._select:
            self.menus[self._select].append(value)
            if "selected" in given or len(self.menus[self._select]) == 1:
                self.fields[self._select] = value
        elif tag == "input" and name:
            if given.get("type") == "radio":
                self.radios.setdefault(name, []).append(value)
            if given.get("type", "text") in ("hidden", "text") or "checked" in given:
                self.fields[name] = value

    def handle_endtag(self, tag):
        self._textarea = None
        if tag == "select":
            self._select = None

    def handle_data(self, data):
        self.text.append(data)
        if self._textarea:
            self.fields[self._textarea] += data.removeprefix("\n")
