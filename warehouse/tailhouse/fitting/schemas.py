"""The columns of each Python model, so that it is typed even when it is empty."""

import pyarrow as pa

TEXT, NUMBER, COUNT, DATE, FLAG = pa.string(), pa.float64(), pa.int64(), pa.date32(), pa.bool_()


def numbers(*names: str) -> dict[str, pa.DataType]:
    return dict.fromkeys(names, NUMBER)


PAIR = {"source_id": TEXT, "target_id": TEXT}
DATED_FIT = {"date": DATE, "level": NUMBER, "method": TEXT, "sample": TEXT}
COVAR_FIGURES = numbers("covar", "delta_covar", "coes", "delta_coes")

UNIT_ROOTS = pa.schema({"series": TEXT, "series_id": TEXT, **numbers("adf", "adf_p")})
SIMULATED_TAILS = pa.schema(numbers("student_df", "level", "quantile", "shortfall"))
VAR = pa.schema({"entity_id": TEXT, **DATED_FIT, **numbers("var", "es"), "is_valid": FLAG})
COVAR = pa.schema(
    {**PAIR, **DATED_FIT, **COVAR_FIGURES, "fitted_quantile": NUMBER, "is_extrapolated": FLAG}
)
ERRORS = pa.schema({"entity_id": TEXT, "method": TEXT, "draw": COUNT, "error": NUMBER})
STATIC_COVAR = pa.schema(
    {
        **PAIR,
        "level": NUMBER,
        "method": TEXT,
        "source_var": NUMBER,
        **COVAR_FIGURES,
        "n": COUNT,
        "target_var": NUMBER,
        "is_extrapolated": FLAG,
    }
)
STATIC_FORESTS = STATIC_COVAR.append(
    pa.field("oob_losses", pa.list_(pa.struct({"trees": COUNT, "tick_loss": NUMBER})))
)
COEFFICIENTS = pa.schema(
    {
        **PAIR,
        "fit": TEXT,
        "level": NUMBER,
        "term": TEXT,
        **numbers("estimate", "std_error", "pseudo_r2"),
        "residual_df": COUNT,
        "n": COUNT,
    }
)
FORWARD_COEFFICIENTS = pa.schema(
    {
        "horizon": COUNT,
        "level": NUMBER,
        "method": TEXT,
        "sample": TEXT,
        "term": TEXT,
        **numbers("estimate", "std_error", "p_value", "r2"),
        "n": COUNT,
    }
)
