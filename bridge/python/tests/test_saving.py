"""Models are restored exactly, or say that they cannot be."""

import random
import threading

import pytest

import zloop
from zloop import messages
from zloop._session import Session

MS = 10**9
IDLE, BUSY = object(), object()
TALLY = []


class Noisy(zloop.Plant):
    out = zloop.Output(float)

    def __init__(self):
        count = 0

        def advance():
            nonlocal count
            count += 1

        self.advance, self.count = advance, lambda: count
        self.history = []
        self.note = self.history.append
        self.own = random.Random(1).random
        self.shared = random.random
        self.mode = IDLE

    def step(self, dt):
        self.advance()
        self.note(self.own() + self.shared() + random.gauss(0, 1))
        self.mode = BUSY if self.mode is IDLE else IDLE
        self.out = sum(self.history) + self.count() + 100 * (self.mode is IDLE)


class Forgetful(zloop.Plant):
    def step(self, dt):
        TALLY.append(dt)


class Locked(zloop.Plant):
    def __init__(self):
        self.guard = threading.Lock()


class Attached(zloop.Plant):
    can_be_saved = False


class Delay(zloop.Peripheral):
    data = zloop.Register(0)
    out = zloop.Output(int)

    def reset(self, cause):
        self.queue = []

    @data.on_write
    def written(self):
        queue = self.queue
        queue.append(self.data)
        self.after("1ms", lambda: setattr(self, "out", queue.pop(0)))


def converse(model, *requests):
    replies = []
    start = [messages.Request(hello=messages.Hello(version=1)), messages.Request(reset={})]
    Session([model], iter([*start, *requests]), replies.append).run()
    return replies[0].description, replies[2:]


def step(millis):
    return messages.Request(time=millis * MS, step={"end": (millis + 1) * MS})


def save(number):
    return messages.Request(save=number)


def restore(number):
    return messages.Request(restore=number)


def test_closures_aliases_and_random_numbers_go_back_in_any_order():
    requests = [save(0), step(0), save(1), step(1), step(2)]
    requests += [restore(0), step(0), restore(1), step(1), step(2), restore(1), step(1)]
    description, replies = converse(Noisy, *requests)
    first, second, third, *again = [r.effects[0].output.value.number for r in replies if r.effects]
    assert description.can_save
    assert len({first, second, third}) == 3
    assert again == [first, second, third, second]


def test_a_peripheral_goes_back_with_its_registers_and_waiting_actions():
    def write(data):
        return messages.Request(write={"size": 1, "data": data})

    wake = messages.Request(time=MS, wake=0)
    read = messages.Request(read={"size": 1})
    _, replies = converse(Delay, write(7), save(0), write(9), wake, restore(0), read, wake)
    assert replies[-2].data == 7
    assert replies[-1].effects[0].output.value.integer == 7


def test_a_changed_global_fails_the_restore_by_name():
    _, replies = converse(Forgetful, save(0), step(0), restore(0))
    assert "the global TALLY has changed" in replies[-1].failure.message


def test_what_cannot_be_copied_is_refused_by_name_and_the_run_goes_on():
    _, replies = converse(Locked, save(0), messages.Request(end={}))
    assert "its attribute guard cannot be copied" in replies[0].refusal
    assert not replies[1].HasField("failure")


def test_a_model_can_say_that_it_cannot_be_saved():
    assert not converse(Attached)[0].can_save


@pytest.mark.parametrize("number", [0, 5])
def test_an_unknown_state_is_a_failure(number):
    _, replies = converse(Noisy, restore(number))
    assert "no saved state" in replies[0].failure.message
