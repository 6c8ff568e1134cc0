"""Carriage control, as text and as HTML."""

import pytest

from pyboxjen import InputError
from pyboxjen.archive import render, render_text
from tests.support import listing_of


def test_each_control_character():
    listing = "1TOP\n NEXT\n0DOUBLE\n-TRIPLE\n+______ TOO\n\n A\n B\n C\n D\nBJMASR\n1PAGE\n1\n"
    text = "TOP\nNEXT\n\nDOUBLE\n\n\nTRIPLE TOO\n\nA\nB\nC\nD\nJMASR\n\fPAGE\n"
    assert render_text(listing) == text


def test_a_long_page_takes_several_sheets_and_a_long_line_folds():
    page = render_text(" LINE\n" * 60 + " " + "W" * 140 + "\n1NEXT\n", html=True)
    assert page.count('class="sheet"') == 3
    assert "\n" + "W" * 132 + "\n" + "W" * 8 + "</pre>" in page


def test_text_stays_text_and_the_page_needs_nothing_else(save):
    page = render(save(" <script>&amp;</script>\n+<b>\n", "<i>.lst"), html=True)
    assert "&lt;script&gt;&amp;amp;" in page
    assert not any(mark in page for mark in ("<script", "<b>", "<i>", "http", "src=", "href="))


def test_text_without_carriage_control_is_refused():
    with pytest.raises(InputError, match="carriage control"):
        render_text(render_text(listing_of("gnp_estimate")).replace("\f", ""))


def test_a_guessed_encoding_is_reported_and_can_be_named(save, command):
    path = save(" été\n".encode("cp850"), "dos.lst")
    assert "read as cp1252" in command("render", path).err
    named = command("render", path, "--encoding", "cp850")
    assert (named.out, named.err) == ("été\n", "")
