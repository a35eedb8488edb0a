import pytest

pytest.importorskip("rospy", reason="ROS 1 is not installed")
pytest.register_assert_rewrite("support.node_behaviour")
from support import node_behaviour, ros  # noqa: E402


@pytest.fixture(scope="module")
def session(tmp_path_factory):
    with ros.session(tmp_path_factory.mktemp("ros")):
        yield


@pytest.fixture
def client(session, tmp_path_factory):
    with ros.client(tmp_path_factory.mktemp("node")) as client:
        yield client


class TestRos1(node_behaviour.NodeBehaviour):
    def test_parameters_change_at_run_time_and_bad_ones_are_passed_over(self, client):
        for value, holes in ((0.17, 2), ("wide", 2), (None, 3)):
            client.set("min_diameter", value)
            assert node_behaviour.holes_in(client) == holes
        assert "min_diameter must be a number, not 'wide'" in client.log.read_text()
