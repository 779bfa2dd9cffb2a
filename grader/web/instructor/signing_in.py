"""Exchanging the instructor's secret for a cookie, so that it stays out of the address bar."""

from fastapi import APIRouter, Request, Response

from grader.web import limits
from grader.web.access import (
    INSTRUCTOR,
    InstructorForm,
    TheSite,
    cookie_name,
    count_wrong_key,
    posted,
    session,
    set_cookie,
)
from grader.web.pages import page, see
from grader.web.site import Site, is_same

router = APIRouter(prefix=INSTRUCTOR)


def sign_in_page(site: Site, fault: str = "") -> Response:
    return page("instructor/sign_in.html", 403, token=site.sign("sign in"), fault=fault)


@router.get("/enter")
async def enter_by_link(request: Request, site: TheSite, secret: str = "") -> Response:
    if not is_same(secret.strip(), site.secret):
        count_wrong_key(request, site)
        return sign_in_page(site, "That is not the secret.")
    response = see(INSTRUCTOR)
    set_cookie(request, response, cookie_name(site, "instructor"), session(site))
    return response


@router.post("/enter")
async def enter_by_form(request: Request, site: TheSite) -> Response:
    async with posted(request, site.sign("sign in"), limits.FORM_BYTES) as form:
        return await enter_by_link(request, site, form["secret"].rpartition("secret=")[2])


@router.post("/leave")
async def leave(site: TheSite, _: InstructorForm) -> Response:
    response = see(INSTRUCTOR)
    response.delete_cookie(cookie_name(site, "instructor"))
    return response
