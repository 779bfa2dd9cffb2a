import re

import pytest

from grader.web import limits
from grader.web.app import ROUTERS
from grader.web.limits import Rates

OPEN = {"/", "/instructor/enter"}
ROUTES = [
    (method, route.path)
    for router in ROUTERS
    for route in router.routes
    for method in route.methods
    if route.path not in OPEN
]


def address(path, token):
    return (
        re.sub(r"\{\w+\}", "1", path.replace("{token}", token).replace("{suffix}", "csv")) + "?id=1&number=1"
    )


def test_every_route_turns_away_a_stranger_and_a_student_who_is_not_its_own(course):
    course.start().student("1").press("hand-in", {"Q2.text": "Ann's private essay"})
    intruder, own = course.student("2"), course.site.visitors["2"].token
    fields = intruder.get().fields
    assert len(ROUTES) > 20
    for method, path in ROUTES:
        for token in ("1", own[:-1], own.swapcase()):
            response = intruder.client.request(method, address(path, token), data=fields)
            assert response.status_code == (404 if "{token}" in path else 403), (method, path)
            assert "Ann" not in response.text


def test_a_students_own_link_reaches_nothing_of_anothers(course):
    course.start().student("1").press("hand-in", {"Q2.text": "Ann's private essay"})
    course.instructor().post("/settings", {"released": "on"})
    intruder = course.student("2")
    fields = intruder.get().fields | {"student": "1", "id": "1"}
    for method, path in [*ROUTES, ("GET", "/")]:
        response = intruder.client.request(
            method, address(path, course.site.visitors["2"].token), data=fields
        )
        assert "Ann" not in response.text and course.site.visitors["1"].token not in response.text


@pytest.mark.parametrize("path", ["/static/../site.py", "/static/%2e%2e/site.py", "/docs", "/openapi.json"])
def test_nothing_else_is_served(course, path):
    assert course.start().client().get(path).status_code == 404


def test_the_secret_is_the_only_way_to_the_instructors_pages(course):
    client = course.start().client()
    for wrong in ("", "é", course.site.visitors["1"].token):
        assert client.get("/instructor/enter", params={"secret": wrong}).status_code == 403
    instructor = course.student("1")
    instructor.home = "/instructor"
    assert "The class" in instructor.post("/enter", {"secret": course.site.secret}, instructor.get()).words
    assert instructor.post("/leave", {}, instructor.get()).status == 403

    instructor = course.instructor()
    course.site.renew_secret()
    assert instructor.get().status == 403


def test_a_link_can_be_replaced(course):
    old, instructor = course.start().student("1"), course.instructor()
    old.press("save", {"Q1.D_1": "5"})
    instructor.post("/student/link?id=1", {}, instructor.get())
    assert old.get().status == 404 and course.student("1").get().fields["Q1.D_1"] == "5"
    assert f"1,Ann Abara,ann@example.edu,http://testserver{course.student('1').home}" in (
        instructor.get("/downloads/links.csv").html
    )


def test_every_form_refuses_a_request_from_another_site(course):
    student, instructor = course.start().student("1"), course.instructor()
    others = {"form-token": course.student("2").get().fields["form-token"]}
    for path in (path for method, path in ROUTES if method == "POST"):
        sender = student if "{token}" in path else instructor
        url, own = address(path, course.site.visitors["1"].token), sender.get().fields
        for data, headers in [
            ({}, {}),
            (others, {}),
            (own, {"Origin": "https://elsewhere.example"}),
            (own, {"Origin": "null"}),
            (own, {"Sec-Fetch-Site": "same-site"}),
        ]:
            assert sender.client.post(url, data=data, headers=headers).status_code == 403, path


def test_pages_load_nothing_from_elsewhere_and_keep_the_link_to_themselves(course):
    student = course.start().student("1")
    response = student.client.get(student.home)
    assert "default-src 'none'" in response.headers["content-security-policy"]
    assert (response.headers["referrer-policy"], response.headers["cache-control"]) == (
        "same-origin",
        "no-store",
    )
    assert not re.search(r'(?:src|href|action)="(?:https?:)?//', response.text)
    assert student.client.get(student.home, headers={"Host": "elsewhere.example"}).status_code == 400


def test_a_body_over_the_limit_is_refused_whether_or_not_it_declares_its_length(course):
    student, body = course.start().student("1"), b"a=1234567&" * (limits.FORM_BYTES // 10 + 1)
    headers = {"Content-Type": "application/x-www-form-urlencoded"}
    for content in (body, iter([body])):
        assert student.client.post(student.home, content=content, headers=headers).status_code == 413


def test_one_student_or_a_guesser_over_the_rate_holds_up_nobody_else(course, monkeypatch):
    monkeypatch.setattr(limits, "STUDENT_REQUESTS", 3)
    monkeypatch.setattr(limits, "WRONG_KEYS", 2)
    now = [0]
    course.start().site.rates = Rates(lambda: now[0])
    eager = course.student("1")
    assert [eager.get().status for _ in range(4)] == [200, 200, 200, 429]
    assert [eager.get("x").status for _ in range(3)] == [404, 404, 429]
    assert course.student("2").get().status == course.instructor().get().status == 200
    now[0] = 60
    assert eager.get().status == 200
