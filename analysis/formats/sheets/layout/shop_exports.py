"""Recognizes the product export of a shop, which would otherwise pass for a table of one product."""

from analysis.formats.sheets.layout.listing import Listing
from analysis.formats.sheets.layout.price_columns import plain_heading

#: Each shop's export has a heading of each of these two sets.
_HEADINGS = {
    "Shopify": (
        {"handle", "url handle"},
        {"option1 name", "option1 value", "variant sku", "variant price", "body html"},
    ),
    "WooCommerce": (
        {"regular price", "sale price"},
        {"attribute 1 name", "visibility in catalog", "visibility in catalogue", "is featured", "post title"},
    ),
    "Magento": (
        {"sku"},
        {
            "attribute set code",
            "attribute set",
            "store view code",
            "configurable variations",
            "product websites",
        },
    ),
}
_ROWS_SEARCHED = 5
_ADVICE = (
    "A knowledge base describes one. List that product's options in a sheet with the columns “Category”, "
    "“Option” and “Price”, or its variants in a sheet with a column for each choice, such as “Size”."
)


def refuse_shop_export(listing: Listing) -> None:
    """Refuses a sheet with the headings of a shop's export, unless the person has said how to read it."""
    if listing.answers.kind or listing.sheet.hidden:
        return
    for row in listing.sheet.rows[:_ROWS_SEARCHED]:
        headings = {plain_heading(cell) for cell in row.filled}
        for shop, heading_sets in _HEADINGS.items():
            if all(headings & heading_set for heading_set in heading_sets):
                listing.sheet.fail(
                    f"This is an export from {shop}, which holds several products. {_ADVICE}", row
                )
