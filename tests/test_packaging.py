"""The tests try the installed acosim, not the checkout that they lie in."""

import os
import subprocess
import sys
from pathlib import Path

import acosim

from support import ENVIRONMENT, ROOT


def test_the_checkout_does_not_hide_an_installed_package(tmp_path):
    package, site = Path(acosim.__file__).parent, tmp_path / "site"
    assert package.is_relative_to(os.environ.get("_ACOSIM_INSTALLED_IN", package))  # check-wheel's
    site.mkdir()
    (site / "acosim").symlink_to(package)
    arguments = ["--collect-only", "-pno:cacheprovider", str(ROOT / "tests/test_spelling.py")]
    code = f"import pytest; assert not pytest.main({arguments}); import acosim"
    code += "; print(acosim.__file__)"
    environment = ENVIRONMENT | {"PYTHONPATH": str(site)}
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=environment)
    assert Path(os.fsdecode(printed.splitlines()[-1])).is_relative_to(site)
