"""tools/check_layers.py on small trees, each with one fault."""

import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).parents[2] / "tools" / "check_layers.py"


def check(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return subprocess.run([sys.executable, CHECK, *files], cwd=folder, capture_output=True, text=True)


def test_a_tree_that_depends_one_way_passes(tmp_path):
    files = {
        "graph/basins/a.cpp": '#include "graph/basins/a.hpp"\n#include "graph/slices/b.hpp"',
        "io/top.hpp": '#include "io/report/page.hpp"\n#include "engine/base/count.hpp"',
        "python/catchment/__init__.py": "from .model import Model",
        "python/catchment/model.py": "import json\nfrom . import _native",
        "python/catchment/_native.pyi": "",
    }
    result = check(tmp_path, files)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"engine/sets/a.hpp": '#include "graph/logic/b.hpp"'}, "may include only from engine"),
        ({"graph/slices/a.hpp": '#include "graph/basins/b.hpp"'}, "comes later in graph/"),
        ({"io/report/a.hpp": '#include "io/top.hpp"'}, "comes later in io/"),
        ({"graph/novel/a.hpp": ""}, "give graph/novel/ a place"),
        (
            {
                "engine/run/a.cpp": '#include "engine/run/b.hpp"',
                "engine/run/b.hpp": '#include "engine/run/a.hpp"',
            },
            "include cycle",
        ),
        (
            {
                "python/catchment/a.py": "from . import b",
                "python/catchment/b.py": "if TYPE_CHECKING:\n    from .a import A",
            },
            "import cycle",
        ),
        ({"bench/a.py": "import b", "bench/b.py": "def late():\n    from a import f"}, "import cycle"),
    ],
)
def test_each_fault_is_refused(tmp_path, files, message):
    result = check(tmp_path, files)
    assert result.returncode == 1
    assert message in result.stderr
