"""Builds dist/offline-kit, a folder that installs fieldtool on a laptop with no network.

Options go to pip download. For another sort of laptop: --platform win_amd64 --python-version 3.12
"""

import shutil
import subprocess
import sys
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
KIT = CHECKOUT / "dist/offline-kit"
# pip reads a dependency's conditions for this machine, so what only Windows needs is named.
WINDOWS_ONLY = ("colorama", "tzdata")
INSTALLER = '''\
"""Installs fieldtool from this folder: python install.py [FOLDER]"""

import os
import subprocess
import sys
import venv
from pathlib import Path

if sys.version_info < (3, 11):
    sys.exit("fieldtool needs Python 3.11 or later")
target = Path(sys.argv[1] if len(sys.argv) > 1 else Path.home() / "fieldtool").resolve()
programs = target / ("Scripts" if os.name == "nt" else "bin")
wheels = Path(__file__).resolve().parent / "wheels"
venv.create(target)
# pip runs from its own wheel, since Debian's Python comes without one.
pip = [programs / "python", next(wheels.glob("pip-*.whl")) / "pip", "--isolated", "--quiet"]
if subprocess.call([*pip, "install", "--no-index", "--upgrade", "--find-links", wheels, "fieldtool"]):
    sys.exit("Nothing was installed. This kit may be for another system or another version of Python.")
print("Run", programs / "fieldtool")
'''


def pip(*arguments):
    subprocess.run([sys.executable, "-m", "pip", "--quiet", *map(str, arguments)], check=True)


shutil.rmtree(KIT, ignore_errors=True)
wheels = KIT / "wheels"
pip("wheel", "--no-deps", "--wheel-dir", wheels, CHECKOUT)
wanted = (*wheels.glob("fieldtool-*.whl"), "pip", *WINDOWS_ONLY)
pip(
    "download",
    "--only-binary=:all:",
    "-c",
    CHECKOUT / "constraints.txt",
    "-d",
    wheels,
    *sys.argv[1:],
    *wanted,
)
(KIT / "install.py").write_text(INSTALLER, "utf-8")
print(KIT)
