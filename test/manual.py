"""Reads the manual: its code blocks, with what test_docs.py is to do with each, and its links.

Shell and Python blocks are run, a page's in order and in one folder. A comment on the line above a block changes that,
as in `<!-- test: needs rviz2; background -->`:

    file NAME        save the block under that name for the commands that follow
    background       keep it running until the next `##` heading; `background page`, until the page ends
    exit N           expect that exit status
    needs WHAT       report it as skipped where that program or file is absent
    skip REASON      always report it as skipped; the reason runs to the end of the comment
    output           each line must occur in the previous command's output, whatever the numbers
"""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
RULES = {"file", "background", "exit", "needs", "skip", "output"}

FENCE = re.compile(
    r"(?:^ *<!-- test:(?P<rules>[^\n]*?)-->\n+)?"
    r"^(?P<indent> *)(?P<fence>```+)(?P<language>[^\n`]*)\n(?P<code>.*?)^ *(?P=fence)$",
    re.MULTILINE | re.DOTALL,
)


@dataclass(frozen=True)
class Block:
    page: Path
    line: int
    section: int
    language: str
    code: str
    rules: dict[str, str]

    def __str__(self) -> str:
        return f"{self.page.relative_to(ROOT)}:{self.line}"


def blocks(page: Path) -> list[Block]:
    text = page.read_text()
    found = []
    for match in FENCE.finditer(text):
        before = text[: match.start("fence")]
        rules = re.findall(r"(?=\S)(skip.*|[^;]+);?", match["rules"] or "")
        block = Block(
            page=page,
            line=before.count("\n") + 1,
            section=len(re.findall(r"^## ", FENCE.sub("", before), re.MULTILINE)),
            language=match["language"].partition(",")[0].strip(),
            code=re.sub(f"^{match['indent']}", "", match["code"], flags=re.MULTILINE),
            rules={word: value for word, _, value in (rule.strip().partition(" ") for rule in rules)},
        )
        found.append(block)
    return found


def prose(page: Path) -> str:
    return FENCE.sub("", page.read_text())


def links(page: Path) -> list[str]:
    """The targets of the page's links and pictures, but for those that lead out of the project."""
    text = re.sub(r"`[^`\n]*`", "code", prose(page))
    patterns = [r"\]\(<?([^)\s>]+)", r"""(?:src|href)=["']([^"']+)""", r"(?m)^\[[^\]]+\]: *(\S+)"]
    return [link for pattern in patterns for link in re.findall(pattern, text) if not re.match(r"[a-z]+:", link)]


def anchors(page: Path) -> set[str]:
    """The names that GitHub gives the page's headings."""
    headings = re.findall(r"^#+ +(.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-") for heading in headings}
