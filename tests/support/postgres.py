"""A real PostgreSQL of the tests' own, on a free port of the loopback interface."""

import contextlib
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

USER, PASSWORD = "tester", "s3cret-word"


def _programs():
    """The folder of the newest server. Debian keeps it off the PATH."""
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    initdb = found[-1] if found else shutil.which("initdb")
    assert initdb, "PostgreSQL is missing: run scripts/test, which installs it"
    return Path(initdb).parent


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Postgres:
    def __init__(self, port):
        self.port = port
        self.url = f"postgresql://{USER}:{PASSWORD}@127.0.0.1:{port}/postgres"

    def sql(self, script, check=True):
        """Runs statements, and returns what they select."""
        command = [_programs() / "psql", "-XqAt", "-v", "ON_ERROR_STOP=1", self.url]
        done = subprocess.run(command, input=script, capture_output=True, encoding="utf-8")
        assert not check or done.returncode == 0, done.stderr
        return done.stdout.strip()

    def replace(self, script):
        """Makes the database hold only what `script` creates. Returns the value for --db."""
        self.sql(f"DROP SCHEMA public CASCADE; CREATE SCHEMA public; {script}")
        return self.url


@contextlib.contextmanager
def running():
    with tempfile.TemporaryDirectory(prefix="starview-postgres-") as name:
        folder, port = Path(name), free_port()
        (folder / "password").write_text(PASSWORD)
        options = {"cwd": folder, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            shutil.chown(folder, "nobody")
            options["user"] = "nobody"
        create = ["-D", "data", "-U", USER, "--pwfile=password", "--auth=password", "--no-sync"]
        subprocess.run(
            [_programs() / "initdb", *create, "-E", "UTF8", "--locale=C"], check=True, **options
        )
        listen = ["-D", "data", "-h", "127.0.0.1", "-p", str(port), "-k", "", "-F"]
        with subprocess.Popen([_programs() / "postgres", *listen], **options) as process:
            try:
                server, deadline = Postgres(port), time.monotonic() + 60
                while server.sql("SELECT 1", check=False) != "1":
                    assert process.poll() is None and time.monotonic() < deadline, "no PostgreSQL"
                    time.sleep(0.1)
                yield server
            finally:
                process.send_signal(signal.SIGINT)
