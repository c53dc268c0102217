"""A config that would take minutes or gigabytes gets one line."""

import pytest
import yaml

from covclust import InputError
from covclust.config import loading
from covclust.config.loading import checked_study, read_config


def aliases(template, levels=9, width=9):
    """Each level uses the one before it `width` times."""
    lines = [
        f"a{n}: &a{n} " + template.format(", ".join([f"*a{n - 1}"] * width)) for n in range(1, levels + 1)
    ]
    return "\n".join(["a0: &a0 {x: 1}", *lines])


REFUSED = {
    "lists": ("study: " + "[" * 3000 + "]" * 3000, "line 1: .* 30 levels"),
    "blocks": ("study:\n" + "- " * 3000, "line 2: .* 30 levels"),
    "mappings": ("".join(" " * n + "a:\n" for n in range(1000)), "line 30: .* 30 levels"),
    "a chain of aliases": (aliases("[{}]", levels=300, width=1), "30 levels"),
    "aliases": (aliases("[{}]"), "100,000 values"),
    "merges": (aliases("{{<<: [{}]}}"), "100,000 values"),
    "long aliases": (f"a: &a {'x' * 9000}\nb: [{'*a, ' * 200}]", "1,000,000 characters"),
    "a list in itself": ("study: &a [*a]", "alias stands for what it is part of"),
    "a mapping in itself": ("assets: &a {b: {<<: *a}}", "alias stands for what it is part of"),
    "a number in base 60": ("seed: " + "1:" * 6000 + "1", "10,000 characters in one value"),
    "a long file": ("#" * 1_000_001, "1,000,000 characters"),
    "a huge file": ("#" * 4_000_001, "1,000,000 characters"),
    "a wrong tag": ("seed: !!bool x", "not valid YAML"),
    "a tag on a list": ("seed: !!set [1]", "not valid YAML"),
    "a control character": ("study: a\x07", "not valid YAML"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_one_line_names_the_limit(tmp_path, name):
    text, message = REFUSED[name]
    (tmp_path / "a.yaml").write_text(text)
    with pytest.raises(InputError, match=f"a.yaml.*{message}") as error:
        read_config(tmp_path / "a.yaml")
    assert "\n" not in str(error.value)


def test_aliases_work_up_to_the_limit_exactly(tmp_path, monkeypatch):
    text = "a: &a {x: [1, 2]}\nb: [*a, {<<: *a}]"  # written out: 21 values, 6 deep
    (tmp_path / "a.yaml").write_text(text)
    for limit, size in ("MOST_VALUES", 21), ("DEEPEST", 6):
        monkeypatch.setattr(loading, limit, size - 1)
        with pytest.raises(InputError, match=f"limit of {size - 1} "):
            read_config(tmp_path / "a.yaml")
        monkeypatch.setattr(loading, limit, size)
        assert read_config(tmp_path / "a.yaml") == yaml.safe_load(text)


def test_many_or_long_mistakes_make_a_short_message():
    with pytest.raises(InputError, match=r"And 480 more\.$") as error:
        checked_study({"study": "s", "truths": [list(range(1000))] * 500}, "a.yaml")
    assert len(str(error.value)) < 7000
