from auditor.lint import stopwatch
from tests.support import run, write_mod


def test_shared_work_does_not_count_for_the_rule_that_asks_first(monkeypatch):
    monkeypatch.setattr(stopwatch.time, "process_time", iter([0, 1, 4, 4, 6, 10]).__next__)
    watch = stopwatch.Stopwatch()
    with watch.timing("rule"):
        for fact in ("model", "scripts"):
            with watch.timing(fact):
                pass
    assert watch.seconds == {"rule": 5, "model": 3, "scripts": 2}


def test_timings_go_to_standard_error(tmp_path):
    plain, timed = (
        run("check", write_mod(tmp_path, "items: []"), "--no-damage", *more) for more in ([], ["--timings"])
    )
    assert timed.stdout == plain.stdout
    assert timed.stderr.splitlines()[-1].endswith("in all, after loading")
