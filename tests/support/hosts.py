"""A stand-in on loopback for the part of GitHub's and GitLab's API that holds the comments on a pull request."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

_ROUTES = {
    "github": ("/repos/team/zoo/issues/7/comments", "/repos/team/zoo/issues/comments/", "PATCH"),
    "gitlab": ("/projects/3/merge_requests/7/notes", "/projects/3/merge_requests/7/notes/", "PUT"),
}
_AUTHORS = {"github": {"user": {"id": 1, "login": "github-actions[bot]"}}, "gitlab": {"author": {"id": 1}}}


@contextmanager
def hosting(host, comments):
    """Yields the API's address. Only the token "writer" may change the list of comments."""
    thread, single, edit = _ROUTES[host]

    def answer(method, path, page, token, body):
        if path == "/user":
            return (200, {"id": 1}) if host == "gitlab" else (403, {})
        if (method, path) == ("GET", thread):
            return 200, comments[(page - 1) * 100 : page * 100]
        if token != "Bearer writer":
            return 403, {}
        if (method, path) == ("POST", thread):
            comments.append({"id": len(comments), **body, **_AUTHORS[host]})
            return 201, comments[-1]
        if method == edit and path.startswith(single):
            comments[int(path.removeprefix(single))].update(body)
            return 200, {}
        return 404, {}

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            url = urlsplit(self.path)
            page = int(parse_qs(url.query).get("page", [1])[0])
            body = json.loads(self.rfile.read(int(self.headers.get("Content-Length", 0))) or "{}")
            status, value = answer(self.command, url.path, page, self.headers["Authorization"], body)
            self.send_response(status)
            self.end_headers()
            self.wfile.write(json.dumps(value).encode())

        def log_message(self, *_):
            pass

    for method in ("POST", edit):
        setattr(Handler, f"do_{method}", Handler.do_GET)
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.02}).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
