import errno

import pytest
from lockless import refuse_locks

from covclust.core.locks import locked


def test_a_lock_keeps_others_out_until_it_is_left(tmp_path):
    with locked(tmp_path / "lock") as held:
        assert held
        with pytest.raises(TimeoutError), locked(tmp_path / "lock", timeout=0):
            pass
    with locked(tmp_path / "lock", timeout=0) as held:
        assert held


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOSYS, errno.EINVAL, 524])
def test_without_locks_the_work_goes_on_and_its_own_errors_come_through(tmp_path, monkeypatch, code):
    refuse_locks(monkeypatch, code)
    (tmp_path / "lock").touch()  # left by a node that has locks
    with locked(tmp_path / "lock", timeout=1) as held:
        assert not held
    with pytest.raises(OSError, match="disk full"), locked(tmp_path / "lock"):
        raise OSError("disk full")
