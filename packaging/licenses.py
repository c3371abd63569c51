"""Gathers the licences of what the native executables hold: the solver, GCC's runtime, .NET's and NuGet packages."""
import json
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree


def packages_of(project: str):
    """The folder of each NuGet package that the project restored."""
    assets = json.loads(Path(f"artifacts/obj/{project}/project.assets.json").read_text())
    store = Path(next(iter(assets["packageFolders"])))
    for library in assets["libraries"].values():
        if library["type"] == "package":
            yield store / library["path"]


def nuspec_fields(package: Path) -> dict[str, str]:
    nuspec = ElementTree.parse(next(package.glob("*.nuspec")))
    # A tag is written {namespace}name.
    return {element.tag.split("}")[-1]: element.text for element in nuspec.iter()}


def gather(package: Path, folder: Path) -> str:
    """Copies the package's licence files, and returns its line for the list."""
    fields = nuspec_fields(package)
    for path in package.iterdir():
        if path.name.upper().startswith(("LICENSE", "THIRD-PARTY")):
            shutil.copy(path, folder / f"{fields['id']}-{path.name}")
    licence = fields.get("license") or fields.get("licenseUrl")
    owner = fields.get("copyright") or fields["authors"]
    return f"{fields['id']} {fields['version']}: {licence}; {owner}\n"


def main() -> None:
    folder = Path(sys.argv[1])
    folder.mkdir(parents=True)
    shutil.copy(".deps/cadical/copyright", folder / "cadical")
    gcc_licences = sorted(Path("/usr/share/doc").glob("gcc-*-base/copyright"))
    if gcc_licences:
        shutil.copy(gcc_licences[-1], folder / "libstdc++-and-libgcc")

    rows = set()
    for project in "Kconfig.Cli", "Kconfig.Terminal", "Kconfig.LanguageServer":
        for package in packages_of(project):
            rows.add(gather(package, folder))
    (folder / "packages").write_text("".join(sorted(rows)))


if __name__ == "__main__":
    main()
