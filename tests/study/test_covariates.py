import pytest

FILES = {
    "entities.csv": "entity_id,country,leverage\nA,ES,10\nB,FR,12\n",
    "edges.csv": "network,source_id,target_id,weight,distance\nloans,A,B,1,3\n",
}


def test_built_in_covariates_and_numeric_columns_are_accepted(load):
    social = {
        "node_covariates": ["country", "community", "leverage"],
        "dyad_covariates": ["same_country", "same_community", "distance"],
    }
    assert load(FILES, {"social": social}).settings.social.node_covariates[-1] == "leverage"


@pytest.mark.parametrize(
    ("setting", "name", "phrase"),
    [
        ("node_covariates", "levrage", "Did you mean 'leverage'?"),
        ("node_covariates", "log_size", "needs market_caps"),
        ("node_covariates", "same_country", "Did you mean 'country'?"),
        ("dyad_covariates", "same_sector", "needs a sector column in entities"),
        ("dyad_covariates", "leverage", "Choose from: same_country, same_community, distance."),
    ],
)
def test_a_covariate_that_the_study_lacks_is_refused(refusal, setting, name, phrase):
    message = refusal(FILES, {"social": {setting: [name]}})
    assert f"social.{setting} names '{name}'" in message
    assert phrase in message
