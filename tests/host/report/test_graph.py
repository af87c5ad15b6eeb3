import math
from itertools import combinations, pairwise

import pytest
from matplotlib.text import Annotation, Text

from twistbench._report import property_graph
from twistbench._report.content import build_plot
from twistbench._report.content.property_plot import property_figures
from twistbench._report.graph import PAGE_INCHES, PHONE_INCHES, draw


class Paper:
    """Reads a drawn graph as a person would: by its tick labels alone."""

    def __init__(self, analysis, inches=PAGE_INCHES):
        [self.axes] = draw(build_plot(analysis), inches).axes

    def ticks(self, direction):
        """Each label's number, and its place on the page in pixels."""
        labels = (self.axes.xaxis, self.axes.yaxis)[direction].get_ticklabels()
        return [
            (
                float(label.get_text()),
                self.axes.transData.transform(label.get_position())[direction],
            )
            for label in labels
        ]

    def read(self, label):
        """The °C and hours of all that is drawn under one name in the legend, as a flat list."""
        lines = [line for line in self.axes.lines if line.get_label() == label]
        return [value for line in lines for xy in line.get_xydata() for value in self.values(xy)]

    def values(self, xy):
        x, y = self.axes.transData.transform(xy)
        reciprocal = between([(1 / (c + 273), at) for c, at in self.ticks(0)], x)
        log_hours = between([(math.log10(hours), at) for hours, at in self.ticks(1)], y)
        return [1 / reciprocal - 273, 10**log_hours]

    def readings(self):
        return [text for text in self.axes.texts if isinstance(text, Annotation)]


def between(ticks, pixel):
    (first, first_at), (last, last_at) = ticks[0], ticks[-1]
    return first + (last - first) * (pixel - first_at) / (last_at - first_at)


def example_hours(temperature_c):
    """The line that R's lm fits to the worked example."""
    return 10 ** (-6.2023687 + 4411.2646 / (temperature_c + 273))


def near(*values):
    return pytest.approx(list(values), rel=1e-5)


def test_temperature_rises_rightward_on_a_reciprocal_scale(cases):
    at = dict(Paper(cases["worked example"]).ticks(0))
    assert at[150] < at[160] < at[200] < at[210]
    assert (at[160] - at[150]) / (at[210] - at[200]) == pytest.approx(473 * 483 / (423 * 433))


def test_time_rises_upward_on_a_logarithmic_scale(cases):
    at = dict(Paper(cases["worked example"]).ticks(1))
    assert at[2000] > at[1000]
    assert at[20000] - at[10000] == pytest.approx(at[2000] - at[1000])


def test_the_worked_example_can_be_read_off_the_graph(cases):
    paper = Paper(cases["worked example"])
    assert paper.read("Group time") == near(170, 5600, 185, 2600, 200, 1500, 215, 640)
    assert paper.read("Fitted line") == near(170, example_hours(170), 215, example_hours(215))
    assert paper.read("Extrapolated") == near(170, example_hours(170), 146.98449, 20000)
    assert {label.get_text(): paper.values(label.xy) for label in paper.readings()} == {
        "TI 147\n147.0 °C at 20000 h": near(146.98449, 20000),
        "191.2 °C at 2000 h": near(191.17758, 2000),
    }


def test_only_the_extrapolation_is_dashed(cases):
    styles = {line.get_label(): line.get_ls() for line in Paper(cases["campaign"]).axes.lines}
    assert (styles["Fitted line"], styles["Extrapolated"]) == ("-", "--")


def test_survivors_and_left_out_groups_have_their_own_marks(cases):
    paper = Paper(cases["campaign"])
    assert paper.read("Specimen survived") == near(*[190, 8232] * 10, *[200, 8736] * 3)
    assert paper.read("Specimen failed")[:4] == near(190, 5292, 200, 5040)
    assert paper.read("Group left out") == near(280, 76)
    assert paper.read("Fitted line")[::2] == near(200, 240)
    assert paper.read("No group time yet")[::2] == near(190, 190)


@pytest.mark.parametrize("name", ["not linear", "rising life", "flat life", "one point"])
def test_nothing_is_extrapolated_without_a_ti(cases, name):
    paper = Paper(cases[name])
    assert paper.read("Group time")
    assert not paper.read("Extrapolated")
    assert not paper.readings()


def test_a_ti_among_the_data_leaves_only_the_hot_end_to_extrapolate(cases):
    hottest_c, _, _, hours = Paper(cases["TI among the data"]).read("Extrapolated")
    assert [hottest_c, hours] == near(200, 2000)


def test_a_ti_read_at_2000_hours_is_labelled_once(cases):
    [label] = Paper(cases["TI at 2000 h"]).readings()
    assert label.get_text() == "TI 2kh/191\n191.2 °C at 2000 h"


def test_the_lower_edge_of_the_band_reaches_the_ti_time_at_the_lower_limit(cases):
    analysis = cases["single specimens"]
    [shade] = build_plot(analysis).shades
    (first_c, first, _), (next_c, following, _) = shade.edges[:2]
    limit_c = between([(first_c, first), (next_c, following)], math.log10(20000))
    assert limit_c == pytest.approx(analysis.lower_limit, abs=0.05)


def test_both_materials_share_one_graph_and_one_time(cases):
    result, paper = cases["rte"], Paper(cases["rte"])
    assert len(paper.read("Candidate: failed")) == len(paper.read("Reference: failed")) == 2 * 33
    assert [value for label in paper.readings() for value in paper.values(label.xy)] == (
        pytest.approx([result.rte, result.correlation_hours, 155, result.correlation_hours], 1e-3)
    )


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["destructive", "time frame"])
def test_a_property_graph_marks_each_crossing_on_the_end_point(cases, name):
    analysis = cases[name]
    [figure] = property_figures(analysis)
    [axes] = property_graph.draw(figure.plot, PAGE_INCHES).axes
    marks = sorted(tuple(line.get_xydata()[0]) for line in axes.lines if line.get_marker() == "D")
    points, half = analysis.endurance.points, analysis.study.readings.initial / 2
    across = [p.temperature_c if name == "time frame" else math.log10(p.hours) for p in points]
    assert marks == [pytest.approx((x, half)) for x in sorted(across)]


def test_only_simulated_data_are_watermarked(cases):
    for name, expected in (("simulated", True), ("campaign", False)):
        words = [text.get_text() for text in Paper(cases[name]).axes.texts]
        assert ("SIMULATED" in words) is expected


@pytest.mark.parametrize("inches", [PAGE_INCHES, PHONE_INCHES], ids=["page", "phone"])
def test_everything_is_in_view_and_no_labels_collide(any_case, inches):
    paper = Paper(any_case, inches)
    axes = paper.axes
    frame = axes.bbox.padded(0.01)
    for line in axes.lines:
        assert all(frame.contains(*xy) for xy in line.get_transform().transform(line.get_xydata()))
    for axis in (axes.xaxis, axes.yaxis):
        ticks = [label.get_window_extent() for label in axis.get_ticklabels()]
        assert len(ticks) >= 2
        assert not any(one.overlaps(other) for one, other in pairwise(ticks))
    for label in paper.readings():
        label.update_positions(axes.figure.canvas.get_renderer())
    boxes = [Text.get_window_extent(label) for label in paper.readings()]
    assert all(frame.count_contains(box.corners()) == 4 for box in boxes)
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
