"""A referee's questions about a study, one to a module.

Each module has ``run(case)``, which returns the tables that `TABLES` names for it, in that order.
"""

TABLES = {
    "chance": ["chance"],
    "row_order": ["row_order"],
    "resampling": ["bootstrap", "bootstrap_markets"],
    "specifications": ["specifications"],
    "baselines": ["baselines"],
    "silhouettes": ["silhouettes"],
    "timeline": ["timeline", "timeline_clusters"],
    "layout": ["map"],
}
