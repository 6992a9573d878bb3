"""The real tuberd's request handler behind a loopback listener, since its own listens on every interface."""
from http.server import BaseHTTPRequestHandler, HTTPServer

from tuber.server import RequestHandler
from tuberd_registry import registry

handler = RequestHandler(registry)


class Listener(BaseHTTPRequestHandler):
    def do_POST(self):
        request = self.rfile.read(int(self.headers["Content-Length"]))
        headers = [self.headers.get(name, "") for name in ("Content-Type", "Accept", "X-Tuber-Options")]
        media_type, reply = handler.handle(request, *headers)
        body = reply.encode() if isinstance(reply, str) else reply
        self.send_response(200)
        self.send_header("Content-Type", media_type)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


server = HTTPServer(("127.0.0.1", 0), Listener)
print("127.0.0.1:%d" % server.server_port, flush=True)
server.serve_forever()
