"""Where the dbt project is kept."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent


def project_folder() -> Path:
    """The checkout, or a wheel's copy. An editable install has a copy too, but a stale one."""
    return PACKAGE / "_project" if (PACKAGE / "_project").is_dir() else PACKAGE.parents[1]


def project_files() -> list[Path]:
    """Every file that dbt parses."""
    project = project_folder()
    files = [project / "dbt_project.yml", *sorted((project / "dbt_project").rglob("*.*"))]
    return [file for file in files if file.suffix in {".sql", ".py", ".yml", ".md"}]


def model_names(layer: str = "") -> set[str]:
    """The models of a layer, such as "marts", or of all."""
    files = (project_folder() / "dbt_project" / "models" / layer).rglob("*.*")
    return {file.stem for file in files if file.suffix in {".sql", ".py"}}
