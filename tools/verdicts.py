"""Compute labs' claims, long runs included, print them, and record the verdicts that the tests then hold.

python -m tools.verdicts LAB [LAB ...]
"""

import json
import sys
from pathlib import Path

import radiolab

FOLDER = Path(__file__).parents[1] / "tests" / "verdicts"

if __name__ == "__main__":
    for name in sys.argv[1:]:
        findings = radiolab.load(name).claims(slow=True)
        print(findings)
        verdicts = json.dumps({f.statement: f.verdict for f in findings}, indent=1, ensure_ascii=False)
        (FOLDER / f"{name}.json").write_text(verdicts + "\n", encoding="utf-8")
