from itertools import product

import numpy as np
import pytest

import radiolab
from radiolab.physics.dynamics.queue_game import QueueGame, Stream, least_winning

LAB = radiolab.load("radar_game")
RATES = np.array([[4.0, 1.0, 0.2], [2.6, 1.9, 0.9], [1.6, 1.5, 1.3]])
STREAM = Stream(9, 3, pulse=True)


def wins_by_search(informed, dwell, k=0, done=0.0, chips=4):
    if done < STREAM.arrived(k - dwell) - 1e-9:
        return False
    if k >= STREAM.rounds + dwell:
        return True
    limit, spendable = STREAM.arrived(k + 1), range(min(chips, 2) + 1)

    def holds(row, spent):
        return wins_by_search(informed, dwell, k + 1, min(limit, done + row[spent]), chips - spent)

    if informed:
        return all(any(holds(row, spent) for row in RATES) for spent in spendable)
    return any(all(holds(row, spent) for spent in spendable) for row in RATES)


@pytest.mark.parametrize("informed", [True, False])
def test_the_bridge_agrees_with_a_search_of_the_game_tree(informed):
    least = least_winning(QueueGame(RATES, informed, STREAM, 4).wins, 0, 8, 1e-4)
    assert wins_by_search(informed, least)
    assert not wins_by_search(informed, least - 1e-3)


@pytest.mark.parametrize("informed", [True, False])
def test_no_opponent_beats_the_guarantee_and_the_best_one_meets_it(informed):
    game = QueueGame(RATES, informed, STREAM, 4)
    least = least_winning(game.wins, 0, 8, 1e-4)
    waits = [STREAM.longest_wait(game.play(least, 9, moves).done) for moves in product(range(3), repeat=4)]
    assert max(waits) <= least + 1e-3
    assert STREAM.longest_wait(game.play(least, 9).done) == pytest.approx(least, abs=2e-3)


def test_knowing_more_never_hurts():
    runs = [LAB.run(information=order, channels=12).metrics for order in ("informed", "committed", "fixed")]
    for name in ("guaranteed_delay_rounds", "least_resource"):
        assert runs[0][name] <= runs[1][name] <= runs[2][name]


def test_a_file_of_moves_is_played_and_held_to_the_budget(tmp_path):
    (file,) = LAB.write_examples(tmp_path)["moves_file"]
    assert LAB.run(moves_file=file).notes == LAB.run(opponent="even", start_round=6, chips_per_round=4).notes
    with pytest.raises(radiolab.LabError, match="16 chips"):
        LAB.run(moves_file=file, budget_rounds=2)
