import re
import subprocess
import sys
from pathlib import Path

from tests.servers import Server


def test_the_example_in_the_api_manual_prints_what_it_says(tmp_path):
    manual = (Path(__file__).parent.parent / "docs/api.md").read_text()
    script, printed = re.search(r"```python\n(.*?)```\n\nIt prints `(.*?)`", manual, re.DOTALL).groups()
    with Server(tmp_path) as server:
        command = [sys.executable, "-c", script, server.url, server.add_users().tokens["owner"]]
        output = subprocess.check_output(command, env=server.environment | {"no_proxy": "*"}, text=True)
    assert output.strip() == printed
