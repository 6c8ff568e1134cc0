import pytest

from pyboxjen import read_table


@pytest.fixture
def read(tmp_path):
    """Read a file with this content."""

    def read_content(content, **options):
        path = tmp_path / "data.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, **options)

    return read_content
