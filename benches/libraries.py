#!/usr/bin/env python3
"""Times snippets that use libraries against plain ones that print the same text.

The libraries are those of the sample handbook, and are built before the clock starts.
Each kind is timed in a first run, which also makes Java's class archives, and in a later run, which has them.
Exits 1 if the first run of any kind takes more than twice as long as that of plain snippets.

With --released, it also times both binaries on a book that each can check, and exits 1 if this one
is more than 20% slower.
"""

import argparse
import json
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
LIBRARY_RATIO = 2.0
RELEASED_RATIO = 1.2

# Each makes a block that prints {"n":N}.
Snippet = Callable[[int], str]


def java_plain(n: int) -> str:
    return f'```java\nrecord R(int n) {{}}\nSystem.out.println("{{\\"n\\":" + new R({n}).n() + "}}");\n```'


def java_project(n: int) -> str:
    return f'```java\nimport shop.Order;\nSystem.out.println("{{\\"n\\":" + new Order("a", {n}).cents() + "}}");\n```'


def java_jackson(n: int) -> str:
    return (
        "```java\nimport com.fasterxml.jackson.databind.ObjectMapper;\nrecord R(int n) {}\n"
        f"System.out.println(new ObjectMapper().writeValueAsString(new R({n})));\n```"
    )


def java_junit(n: int) -> str:
    return (
        "```java\nimport static org.junit.jupiter.api.Assertions.assertEquals;\nimport org.junit.jupiter.api.Test;\n"
        f"class RTest {{\n    record R(int n) {{}}\n    @Test void prints() {{\n        assertEquals({n}, new R({n}).n());\n"
        f'        System.out.println("{{\\"n\\":" + new R({n}).n() + "}}");\n    }}\n}}\n```'
    )


def rust_plain(n: int) -> str:
    return f'```rust\nstruct R {{ n: u32 }}\nprintln!("{{{{\\"n\\":{{}}}}}}", R {{ n: {n} }}.n);\n```'


def rust_project(n: int) -> str:
    return f'```rust\nprintln!("{{{{\\"n\\":{{}}}}}}", shop::Order::new("a", {n}).cents);\n```'


def rust_serde(n: int) -> str:
    return (
        "```rust\n#[derive(serde::Serialize)]\nstruct R { n: u32 }\n"
        f'println!("{{}}", serde_json::to_string(&R {{ n: {n} }}).unwrap());\n```'
    )


def rust_tokio(n: int) -> str:
    return (
        '```rust\n#[tokio::main(flavor = "current_thread")]\nasync fn main() {\n'
        f'    println!("{{{{\\"n\\":{{}}}}}}", tokio::spawn(async {{ {n} }}).await.unwrap());\n}}\n```'
    )


def mixed_plain(n: int) -> str:
    return [java_plain, rust_plain][n % 2](n)


def mixed_libraries(n: int) -> str:
    return [java_jackson, rust_serde, java_junit, rust_tokio][n % 4](n)


def time_test(binary: str, book: Path, *options: str) -> float:
    """The seconds that `test` takes when no pass is cached."""
    (book / ".patternbook" / "passed-snippets").unlink(missing_ok=True)
    start = time.perf_counter()
    done = subprocess.run([binary, "test", book, *options], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{binary} failed:\n{done.stderr}")
    return time.perf_counter() - start


def time_snippets(binary: str, book: Path, snippet: Snippet, count: int) -> float:
    blocks = [f'{snippet(n)}\n```output\n{{"n":{n}}}\n```\n' for n in range(count)]
    (book / "content" / "note.md").write_text("\n".join(blocks))
    return time_test(binary, book)


def time_first_run(binary: str, book: Path, snippet: Snippet, count: int) -> float:
    for archive in (book / ".patternbook").glob("java-archive*"):
        shutil.rmtree(archive)
    return time_snippets(binary, book, snippet, count)


def compare_kind(binary: str, book: Path, plain: Snippet, snippet: Snippet, count: int, rounds: int) -> bool:
    """Each round has its own plain run, since a machine's speed drifts."""
    bases, firsts, laters = [], [], []
    for _ in range(rounds):
        base = time_first_run(binary, book, plain, count)
        bases.append(base)
        firsts.append(time_first_run(binary, book, snippet, count) / base)
        laters.append(time_snippets(binary, book, snippet, count) / base)
    columns = [f"{statistics.median(ratios):6.2f} ({min(ratios):.2f} to {max(ratios):.2f})" for ratios in (firsts, laters)]
    print(f"{snippet.__name__:<16}{statistics.median(bases):5.1f} s{columns[0]}{columns[1]}", flush=True)
    return statistics.median(firsts) <= LIBRARY_RATIO


def compare_libraries(binary: str, book: Path, count: int, rounds: int) -> bool:
    (book / "content").mkdir(parents=True)
    pom, sources, manifest = (
        json.dumps(str(EXAMPLES / path))
        for path in ["shop-java/pom.xml", "shop-java/src/main/java", "shop-rust/Cargo.toml"]
    )
    settings = f"[java]\npom = {pom}\nsourcepath = [{sources}]\n[rust]\nmanifest = {manifest}\n"
    (book / "book.toml").write_text(settings)
    time_snippets(binary, book, mixed_libraries, 4)
    print(f"{'':<16}{'plain':>7}  {'first run':<21}later run")
    is_met = True
    for plain, others in [
        (java_plain, [java_project, java_jackson, java_junit]),
        (rust_plain, [rust_project, rust_serde, rust_tokio]),
        (mixed_plain, [mixed_libraries]),
    ]:
        for snippet in others:
            is_met &= compare_kind(binary, book, plain, snippet, count, rounds)
    return is_met


def compare_binaries(binary: str, released: str, book: Path) -> bool:
    theirs, ours = time_test(released, book), time_test(binary, book)
    print(f"released {theirs:.1f} s, this one {ours:.1f} s: {ours / theirs:.2f} times")
    return ours / theirs <= RELEASED_RATIO


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="the patternbook to measure")
    parser.add_argument("--snippets", type=int, default=100, help="of each kind; 0 leaves them out")
    parser.add_argument("--rounds", type=int, default=3, help="the ratios are medians of this many")
    parser.add_argument("--released", nargs=2, metavar=("BINARY", "BOOK"))
    options = parser.parse_args()
    is_met = True
    with tempfile.TemporaryDirectory() as scratch:
        if options.snippets:
            is_met &= compare_libraries(options.binary, Path(scratch, "libraries"), options.snippets, options.rounds)
        if options.released:
            released, book = options.released
            copy = Path(shutil.copytree(book, Path(scratch, "book")))
            is_met &= compare_binaries(options.binary, released, copy)
    sys.exit(not is_met)


if __name__ == "__main__":
    main()
