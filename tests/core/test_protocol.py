import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from twistbench_core.protocol import LONGEST_REQUEST, REPLY, REQUEST, FrameReader, seal, unseal

FRAME = seal(REQUEST, 7, ["pull", 120])
MESSAGE = (7, ["pull", 120])


def reader():
    return FrameReader(REQUEST, longest=64)


def test_a_frame_is_a_line_that_ends_in_its_crc():
    assert b'>7 ["pull",120] %08x\n' % zlib.crc32(b'>7 ["pull",120]') == FRAME


def test_a_frame_arrives_a_byte_at_a_time():
    receiver = reader()

    assert [frame for byte in FRAME * 2 for frame in receiver.feed(bytes([byte]))] == [MESSAGE] * 2


def test_an_echoed_reply_is_no_request():
    assert reader().feed(seal(REPLY, 7, ["pull", 120])) == []


def test_no_flipped_bit_gets_through():
    for bit in range(8 * (len(FRAME) - 1)):
        damaged = bytearray(FRAME)
        damaged[bit // 8] ^= 1 << bit % 8
        assert reader().feed(bytes(damaged)) == []


def test_a_line_that_is_too_long_is_dropped_even_in_pieces():
    receiver, long = reader(), seal(REQUEST, 1, ["x" * 60])

    assert receiver.feed(long[:70]) + receiver.feed(long[70:] + FRAME) == [MESSAGE]


@given(st.binary(max_size=300))
def test_noise_costs_no_frame_that_follows_a_newline(noise):
    receiver = reader()

    assert receiver.feed(b"AT\r" + noise) + receiver.feed(b"\n" + FRAME) == [MESSAGE]


@given(st.binary(max_size=40) | st.sampled_from([b"1 []", b"1 {}", b"x [1]", b"1 " + b"[" * 9999]))
def test_a_good_crc_on_a_bad_body_is_no_frame(body):
    text = REQUEST + body

    assert unseal(REQUEST, b"%s %08x" % (text, zlib.crc32(text))) is None


@pytest.mark.parametrize("body", [b'{"a":1}', b'"stop"', b"5"])
def test_a_body_that_is_not_a_list_is_no_frame(body):
    text = b">1 " + body

    assert unseal(REQUEST, b"%s %08x" % (text, zlib.crc32(text))) is None


def test_a_body_may_hold_spaces():
    assert reader().feed(seal(REQUEST, 1, ["lid open"])) == [(1, ["lid open"])]


@pytest.mark.parametrize(("length", "count"), [(512, 1), (513, 0)])
def test_a_request_has_512_bytes_at_most(length, count):
    receiver = FrameReader(REQUEST, LONGEST_REQUEST)
    line = seal(REQUEST, 1, ["x" * (length - len('>1 [""] 12345678'))])

    assert len(receiver.feed(line[:-1]) + receiver.feed(b"\n")) == count
