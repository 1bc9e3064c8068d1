"""The two copies of vlab that a benchmark compares: this one, and release 1.0 from the repository's history.

`python -m vlab`, run in either folder, is that copy.
"""

import compileall
import io
import subprocess
import zipfile
from pathlib import Path

REPOSITORY = Path(__file__).parents[1]
RELEASE_1 = "c32f052"


def unpack_release_1(root: Path) -> Path:
    packed = subprocess.run(
        ["git", "archive", "--format=zip", RELEASE_1], cwd=REPOSITORY, capture_output=True, check=True
    )
    folder = root / "release-1"
    zipfile.ZipFile(io.BytesIO(packed.stdout)).extractall(folder)
    compileall.compile_dir(folder / "vlab", quiet=1)
    return folder
