"""axe in light and dark, and the width of a phone."""

from axe_playwright_python.sync_playwright import Axe

_AXE = Axe().axe_script
# Contrast costs more than all other rules together, and a list repeats the same few looks hundreds of times.
# So it is measured on one element of each look, and the other rules see the whole page.
_VIOLATIONS = """async (options) => {
  const lookOf = (element) => {
    if (!element) return "";
    const { color, backgroundColor, opacity, font } = getComputedStyle(element);
    const own = [element.tagName, element.getAttributeNames(), element.classList];
    return [lookOf(element.parentElement), own, color, backgroundColor, opacity, font].join();
  };
  const looks = new Set();
  for (const element of document.querySelectorAll("[data-look]")) delete element.dataset.look;
  const samples = [...document.body.querySelectorAll("*")].filter((element) => {
    const texts = [...element.childNodes].filter((node) => node instanceof Text).map((node) => node.data);
    const text = texts.join("").trim() || element.value;
    if (!text || !element.checkVisibility()) return false;
    // axe is lenient with a single character.
    const look = lookOf(element) + (text.length > 1);
    return !looks.has(look) && looks.add(look);
  });
  for (const element of samples) element.dataset.look = "";
  axe.configure({ rules: [{ id: "color-contrast", selector: "[data-look]" }] });
  const { violations } = await axe.run({ ...options, resultTypes: ["violations"] });
  return violations.map(({ id, nodes }) => `${id} at ${nodes[0].html}`);
}"""
#: Only contrast depends on the colours, and only the layout on the width.
_VIEWS = [
    ("light", 1280, {}),
    ("dark", 375, {"runOnly": ["color-contrast", "scrollable-region-focusable", "link-in-text-block"]}),
]


def faults_of(page):
    if not page.evaluate("'axe' in window"):
        page.evaluate(_AXE)
    for scheme, width, options in _VIEWS:
        page.emulate_media(color_scheme=scheme)
        page.set_viewport_size({"width": width, "height": 800})
        for violation in page.evaluate(_VIOLATIONS, options):
            yield f"{page.url}, {scheme}: {violation[:250]}"
        if page.evaluate("document.documentElement.scrollWidth") > width:
            yield f"{page.url} scrolls sideways at {width} px"
