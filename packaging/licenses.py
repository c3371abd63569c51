"""Gathers the licences of what the native executables hold: the solver, GCC's runtime, .NET's and the NuGet packages."""
import json
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

folder = Path(sys.argv[1])
folder.mkdir(parents=True)
shutil.copy(".deps/cadical/copyright", folder / "cadical")
for gcc in sorted(Path("/usr/share/doc").glob("gcc-*-base/copyright"))[-1:]:
    shutil.copy(gcc, folder / "libstdc++-and-libgcc")

rows = set()
for project in "Kconfig.Cli", "Kconfig.Terminal":
    assets = json.loads(Path(f"artifacts/obj/{project}/project.assets.json").read_text())
    store = Path(next(iter(assets["packageFolders"])))
    for library in (library for library in assets["libraries"].values() if library["type"] == "package"):
        package = store / library["path"]
        fields = {element.tag.split("}")[-1]: element.text for element in ElementTree.parse(next(package.glob("*.nuspec"))).iter()}
        licence = fields.get("license") or fields.get("licenseUrl")
        rows.add(f"{fields['id']} {fields['version']}: {licence}; {fields.get('copyright') or fields['authors']}\n")
        for path in (path for path in package.iterdir() if path.name.upper().startswith(("LICENSE", "THIRD-PARTY"))):
            shutil.copy(path, folder / f"{fields['id']}-{path.name}")
(folder / "packages").write_text("".join(sorted(rows)))
