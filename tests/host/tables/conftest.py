import pytest

from twistbench._errors import InputError
from twistbench._tables import ReadOptions, read_table


@pytest.fixture
def read():
    def read(content, **options):
        data = content.encode() if isinstance(content, str) else content
        return read_table(data, "wire.csv", ReadOptions(**options))

    return read


@pytest.fixture
def refusal(read):
    """The message with which a file is refused."""

    def refusal(content, **options):
        with pytest.raises(InputError) as refused:
            read(content, **options)
        return str(refused.value)

    return refusal


@pytest.fixture
def times(read):
    """Group times as {temperature: hours}."""

    def times(content, **options):
        return {g.temperature_c: g.stated_hours for g in read(content, **options).groups}

    return times


@pytest.fixture
def lives(read):
    """Specimens as {temperature: [(last pass, failure), ...]}."""

    def lives(content, **options):
        return {
            group.temperature_c: [(s.last_pass_hours, s.fail_hours) for s in group.specimens]
            for group in read(content, **options).groups
        }

    return lives
