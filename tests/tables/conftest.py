import pytest

from pyboxjen import InputError, read_table
from pyboxjen._wording import for_command_line


@pytest.fixture
def read(tmp_path):
    """Read a file with this content."""

    def read_content(content, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, **options)

    return read_content


@pytest.fixture
def refusal(read):
    """The message, as the command line shows it, with which a file is refused."""

    def refuse(content, **options):
        with pytest.raises(InputError) as caught:
            read(content, **options)
        return for_command_line(caught.value)

    return refuse
