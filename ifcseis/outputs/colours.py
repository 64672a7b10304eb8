"""The colours that several outputs share."""

from ifcseis.text import translatable

FLAGS = {"fail": (214, 39, 40), "warn": (245, 150, 20), "question": (47, 111, 208)}
STATUSES = {**FLAGS, "pass": (96, 176, 104), "not_checked": (200, 204, 210)}
# In the order of drawing.
ROLES = {
    "floor": "#e6e8ec",
    translatable("sloping roof"): "#e3dcef",
    translatable("assumed slab"): "#fdf3c8",
    "stair": "#b9dfb4",
    "landing": "#b9dfb4",
    "partition": "#bdbdbd",
    "lining": "#d8cfc0",
    "infill": "#e9b97a",
    "parapet": "#c49ad6",
    "attic-wall": "#a98467",
    "bearing-wall": "#8c3b2a",
    "roof-framing": "#9db8d9",
    "lintel": "#7fd0cf",
    "ring-beam": "#16a3a0",
    "beam": "#3b6fc4",
    "brace": "#2a9d3f",
    "casing": "#f2b8c0",
    "tie-column": "#f08c00",
    "equipment": "#6b8e23",
    "chimney": "#5a3d8a",
    "column": "#111111",
}
