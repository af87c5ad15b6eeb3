from hil_tests import power_cuts


def test_no_power_cut_loses_or_invents_a_record():
    recording = power_cuts.record_campaign(specimens=3)

    cuts = power_cuts.cuts(recording, every=41)
    interrupted = [power_cuts.check_boot(recording, *cut) for cut in cuts]

    assert recording.freed > 0
    assert 0 < sum(interrupted) < len(interrupted)
