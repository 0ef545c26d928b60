"""Items that are meant to be on sale."""

import pytest

from tests.support import lint


@pytest.mark.parametrize(
    ("keys", "effects"),
    [
        ("costBuy: 2", []),
        ("costBuy: 1", ["crashes"]),
        ("costBuy: 1, scripts: {buyCostItem: 'return 5;'}", []),
        ("requiresBuy: [TRADE]", ["misbehaves"]),
        ("requiresBuy: [TRADE], costBuy: 0", []),
        ("requiresBuy: [TRADE, NEVER]", []),
    ],
)
def test_price(keys, effects):
    text = (
        f"buyPriceCoefficient: [100, 50, 100, 100, 100]\nresearch: [{{name: TRADE}}]\nitems: [{{type: NAIL, {keys}}}]"
    )
    assert [found.effect for found in lint(text, "item-without-price")] == effects
