"""SQLite and PostgreSQL."""

import json
import signal
import subprocess
import time

import pytest

from support import postgres
from support.rml import PREFIXES, file, link, reference, sqlite, template, triples_map

TABLE = "CREATE TABLE t (id INTEGER, v TEXT); INSERT INTO t VALUES (1, 'a'), (2, NULL), (3, '');"
D2RQ = "@prefix d2rq: <http://www.wiwiss.fu-berlin.de/suhl/bizer/D2RQ/0.1#> .\n"


def table(name):
    return f"rml:tableName {json.dumps(name)}"


def query(text):
    return f"rml:query {json.dumps(text)}"


def check_values(shop, fill, values):
    """`values` holds a type, a value in SQL, and the literal that it must give."""
    columns = ", ".join(f"c{i} {kind}" for i, (kind, _, _) in enumerate(values))
    row = ", ".join(value for _, value, _ in values)
    address = fill(f"CREATE TABLE t (id INT, {columns}); INSERT INTO t VALUES (1, {row});")
    mapping = triples_map("T", table("t"), "id", **{f"c{i}": f"c{i}" for i in range(len(values))})
    expected = "".join(f":1 :c{i} {literal} . " for i, (_, _, literal) in enumerate(values))
    shop.gives(mapping, expected, "--db", address)


def test_values_get_their_natural_datatypes(shop, database):
    values = [
        ("BIGINT", "9223372036854775807", "9223372036854775807"),
        ("DECIMAL(8, 3)", "12.50", "12.5"),
        ("NUMERIC(8, 2)", "100", '"100"^^xsd:decimal'),
        ("DOUBLE PRECISION", "0.1", "1.0E-1"),
        ("REAL", "1.65", "1.65E0"),
        ("BOOLEAN", "TRUE", "true"),
        ("DATE", "'2024-02-29'", '"2024-02-29"^^xsd:date'),
        ("TIME", "'12:00:00.250'", '"12:00:00.25"^^xsd:time'),
        ("TIMESTAMP", "'2024-02-29 01:02:03'", '"2024-02-29T01:02:03"^^xsd:dateTime'),
        ("VARCHAR(9)", "'007 é'", '"007 é"'),
    ]
    check_values(shop, database, values)


def test_a_decimal_of_any_size_has_no_exponent(shop, database):
    texts = ["0.0000001", "-0.00000012345", "0.5", "-120.25", "1" + "0" * 21, "-125" + "0" * 50]
    check_values(shop, database, [("DECIMAL", text, f'"{text}"^^xsd:decimal') for text in texts])


def test_postgresql_s_own_types(shop, postgresql):
    values = [
        ("TIMESTAMPTZ", "'2024-01-01 01:00:00+02'", '"2023-12-31T23:00:00Z"^^xsd:dateTime'),
        ("TIMETZ", "'01:00:00-05'", '"01:00:00-05:00"^^xsd:time'),
        ("BYTEA", "'\\x00ff'", '"00FF"^^xsd:hexBinary'),
        ("FLOAT8", "'-Infinity'", '"-INF"^^xsd:double'),
        ("NUMERIC", "'NaN'", '"NaN"'),
        ("DATE", "'infinity'", '"infinity"'),
        ("INTERVAL", "'1 day'", '"P1D"'),
        ("INT[]", "'{1,2}'", '"{1,2}"'),
    ]
    check_values(shop, postgresql.replace, values)


def test_a_value_of_sqlite_keeps_its_own_type_in_a_column_of_another(shop):
    values = [
        ("INTEGER", "'n/a'", '"n/a"'),
        ("DATE", "'soon'", '"soon"'),
        ("BOOLEAN", "2", "2"),
        ("DECIMAL", "9e999", '"INF"^^xsd:double'),
        ("BLOB", "X'00ff'", '"00FF"^^xsd:hexBinary'),
    ]
    check_values(shop, lambda script: sqlite(shop.folder / "data.db", script), values)


def test_a_real_joins_an_integer_and_takes_another_datatype(shop, database):
    address = database("CREATE TABLE t (id FLOAT); INSERT INTO t VALUES (30);")
    shop.write("u.csv", "key,name\n30,thirty\n")
    mapping = triples_map("U", file("u.csv"), "name") + triples_map(
        "T",
        table("t"),
        "id",
        named=link("parent", "U", ("id", "key")),
        whole=reference("id", "rml:datatype xsd:integer"),
    )
    shop.gives(mapping, "<http://e.org/3.0E1> :named :thirty ; :whole 30 .", "--db", address)


def test_many_rows_stream_and_are_read_again_for_a_join(shop, database):
    address = database(
        """CREATE TABLE t AS
           WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n WHERE i < 5000)
           SELECT i AS id, i + 1 AS next FROM n;"""
    )
    mapping = triples_map("T", table("t"), "id", next=link("parent", "T", ("next", "id")))
    expected = "".join(f":{i} :next :{i + 1} . " for i in range(1, 5000))
    shop.gives(mapping, expected, "--db", address)


@pytest.mark.parametrize(
    "source",
    [
        table("T"),
        table('"t"'),
        query("SELECT * FROM t; -- all of it"),
        'rml:referenceFormulation rml:SQL2008Table ; rml:iterator "t"',
        'rml:referenceFormulation rml:SQL2008Query ; rml:iterator "SELECT v, id FROM t"',
    ],
)
def test_a_table_or_query_may_be_given_in_several_ways(shop, database, source):
    shop.gives(triples_map("T", source, "ID", v='"v"'), ':1 :v "a" .', "--db", database(TABLE))


@pytest.mark.parametrize(
    "text",
    [
        'SELECT id, "vv" AS v FROM t',
        'SELECT id, v FROM t WHERE"vv"IS NOT NULL',
        'SELECT id, v FROM t ORDER BY "vv"',
        """SELECT id, /* it's */ v -- it's\n FROM (SELECT id, '"' || "vv" AS v FROM t) q""",
    ],
)
def test_a_misspelt_quoted_column_is_no_string(shop, database, text):
    mapping = triples_map("T", query(text), "id", v="v")
    shop.refuses(mapping, "mapping.ttl:2", "column", "vv", options=["--db", database(TABLE)])


def test_sqlite_reads_quotes_within_names_strings_and_comments(shop):
    script = """CREATE TABLE t (id, "a""`b", ["], "it's", [c"d]);
                INSERT INTO t VALUES (1, 'w', 'x', 'y', 'z');"""
    text = """SELECT "id", "a""`b" || "\""" || "it's" || [c"d] || `c"d` || '"e''"' "v" /* "f" */
              FROM "t" -- "g"""
    path = sqlite(shop.folder / "data.db", script)
    mapping = triples_map("T", query(text), "id", v="v")
    shop.gives(mapping, r""":1 :v "wxyzz\"e'\"" .""", "--db", path)


def test_only_a_stored_view_of_sqlite_may_have_a_string_in_double_quotes(shop):
    select = 'SELECT id, v FROM t WHERE v = "a"'
    options = ["--db", sqlite(shop.folder / "data.db", f"{TABLE} CREATE VIEW w AS {select};")]
    for source in (table("w"), query('SELECT "id", "v" FROM "w"')):
        shop.gives(triples_map("T", source, "id", v="v"), ':1 :v "a" .', *options)
    mapping = triples_map("T", query(select), "id", v="v")
    shop.refuses(mapping, "no such column: a", "single quotes", options=options)


def test_names_are_never_read_as_sql(shop, database):
    address = database(
        """CREATE TABLE "a"".b; --" ("x"" y" TEXT); INSERT INTO "a"".b; --" VALUES ('k');"""
    )
    mapping = triples_map("T", table('"a"".b; --"'), 'x" y', v='"x"" y"')
    shop.gives(mapping, ':k :v "k" .', "--db", address)
    mapping = triples_map("T", table("(SELECT 1 AS id) q"), "id", v="id")
    shop.refuses(mapping, "(SELECT 1 AS id) q", options=["--db", address])


@pytest.mark.parametrize(
    "statement",
    [
        "DELETE FROM t RETURNING id, v",
        "SELECT * FROM t; DELETE FROM t",
        "WITH gone AS (DELETE FROM t RETURNING *) SELECT * FROM gone",
        "COMMIT",
    ],
)
def test_a_query_cannot_change_the_database(shop, database, statement):
    options = ["--db", database(TABLE)]
    shop.refuses(triples_map("T", query(statement), "id", v="v"), "mapping.ttl:2", options=options)
    shop.gives(triples_map("T", table("t"), "id", v="v"), ':1 :v "a" .', *options)


def test_a_function_of_postgresql_cannot_write_either(shop, postgresql):
    options = ["--db", postgresql.replace("CREATE SEQUENCE s;")]
    mapping = triples_map("T", query("SELECT nextval('s') AS id"), "id", v="id")
    shop.refuses(mapping, "read-only transaction", options=options)


def test_an_interrupt_stops_a_query_that_gives_no_row(shop, starview, database, postgresql):
    endless = """WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT 1 FROM n)
                 SELECT i AS id FROM n WHERE i < 1"""
    shop.write("t.csv", "id;v\n")  # Its notice shows that the program has started
    mapping = triples_map("C", file("t.csv"), "id", v="v")
    path = shop.write("m.ttl", PREFIXES + mapping + triples_map("T", query(endless), "id", v="id"))
    # ThreadSanitizer holds back a signal for a thread that waits for a lock, so there is only one.
    options = ["--db", database(TABLE), "--threads", 1]
    with starview.start("rml", path, *options, stderr=subprocess.PIPE) as process:
        try:
            assert b"semicolons" in process.stderr.readline()
            time.sleep(0.3)
            process.send_signal(signal.SIGINT)
            assert process.wait(timeout=30) != 0
        finally:
            process.kill()
    busy = "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'starview'"
    deadline = time.monotonic() + 30
    while postgresql.sql(busy) != "0":
        assert time.monotonic() < deadline, "the query runs on"


def test_a_flawed_value_is_placed_by_its_row(shop, database):
    mapping = triples_map("T", table("t"), "id", v=template("http://e.org/ {v}"))
    shop.refuses(mapping, "table t, row 1: ", "not a valid IRI", options=["--db", database(TABLE)])


def test_a_database_may_be_named_as_sqlalchemy_and_d2rq_do(shop, postgresql):
    path = sqlite(shop.folder / "data.db", TABLE)
    url = postgresql.replace(TABLE)
    mapping, expected = triples_map("T", table("public.t"), "id", v="v"), ':1 :v "a" .'
    shop.gives(mapping, expected, "--db", url.replace("postgresql:", "postgresql+psycopg:"))
    shop.gives(mapping.replace("public.", ""), expected, "--db", f"sqlite:///{path}")
    login = f'd2rq:username "{postgres.USER}" ; d2rq:password "{postgres.PASSWORD}"'
    for name in ["sqlite:data.db", f"postgresql://127.0.0.1:{postgresql.port}/postgres"]:
        source = f'rml:source [ d2rq:jdbcDSN "jdbc:{name}" ; {login} ] ; {table("t")}'
        shop.gives(D2RQ + triples_map("T", source, "id", v="v"), expected)


@pytest.mark.parametrize(
    ("url", "setting", "value"),
    [
        ("{url}?application_name=me@work", "application_name", "me@work"),
        ("{url}?application_name=a+b%26c", "application_name", "a+b&c"),
        ("postgresql://{host}?application_name=@&dbname=postgres&{login}", "application_name", "@"),
        ("{url}?options=-c work_mem=5MB", "work_mem", "5MB"),
        ("jdbc:{url}?ApplicationName=a+b&ssl=false&readOnly=true", "application_name", "a b"),
        ("jdbc:{url}?currentSchema=a,%22B%20c%22&connectTimeout=5", "search_path", 'a,"B c"'),
        ("jdbc:{url}?currentSchema=a&options=-c%20work_mem=5MB", "work_mem", "5MB"),
        ("jdbc:{url}?sslmode=disable&ssl=true&targetServerType=primary", "ssl", "off"),
        ("jdbc:postgresql://{host}/postgres?{login}&tcpKeepAlive=true", "ssl", "off"),
    ],
)
def test_a_url_may_have_the_parameters_of_libpq_or_jdbc(shop, postgresql, url, setting, value):
    login = f"user={postgres.USER}&password={postgres.PASSWORD}"
    url = url.format(url=postgresql.url, host=f"127.0.0.1:{postgresql.port}", login=login)
    source = query(f"SELECT 1 AS id, current_setting('{setting}') AS v")
    shop.gives(triples_map("T", source, "id", v="v"), f":1 :v {json.dumps(value)} .", "--db", url)


def test_jdbc_s_current_schema_decides_which_table_is_read(shop, postgresql):
    url = postgresql.replace(
        f"""{TABLE} DROP SCHEMA IF EXISTS s CASCADE; CREATE SCHEMA s;
            CREATE TABLE s.t AS SELECT 7 AS id, 'in s' AS v;"""
    )
    mapping = triples_map("T", table("t"), "id", v="v")
    shop.gives(mapping, ':7 :v "in s" .', "--db", f"jdbc:{url}?currentSchema=s")


@pytest.mark.parametrize(
    ("parameters", "status", "message"),
    [
        ("ssl=true", 1, "SSL was required"),
        ("ssl", 1, "SSL was required"),
        ("targetServerType=secondary", 1, "not read-only"),
        ("currentschema=s", 2, 'the parameter "currentschema" of the database\'s URL'),
        ("sslfactory=org.example.Pinned", 2, 'the parameter "sslfactory"'),
    ],
)
def test_a_parameter_that_cannot_be_met_is_refused(shop, postgresql, parameters, status, message):
    options = ["--db", f"jdbc:{postgresql.url}?{parameters}"]
    mapping = triples_map("T", table("t"), "id", v="v")
    shop.refuses(mapping, message, options=options, status=status)


def test_the_output_never_replaces_the_database(shop):
    path = sqlite(shop.folder / "data.db", TABLE)
    before = path.read_bytes()
    mapping = triples_map("T", table("t"), "id", v="v")
    for address in (path, f"sqlite:///{path}"):
        shop.refuses(mapping, "is an input", options=["--db", address, "-o", "data.db"])
    source = f'rml:source [ d2rq:jdbcDSN "jdbc:sqlite:data.db" ] ; {table("t")}'
    shop.refuses(D2RQ + triples_map("T", source, "id"), "is an input", options=["-o", "data.db"])
    assert path.read_bytes() == before


def test_a_database_that_cannot_be_read_is_refused(shop):
    mapping = triples_map("T", table("t"), "id", v="v")
    shop.refuses(mapping, "none is given", "--db")
    shop.refuses(mapping, "missing.db: SQLite: unable to open", options=["--db", "missing.db"])
    assert not (shop.folder / "missing.db").exists()
    shop.refuses(mapping, "not a database", options=["--db", "mapping.ttl"])
    path = sqlite(shop.folder / "data.db", TABLE + "UPDATE t SET v = CAST(X'FF' AS TEXT);")
    shop.refuses(mapping, '"v" holds text that is not UTF-8', options=["--db", path])


@pytest.mark.parametrize(
    ("address", "status", "message"),
    [
        ("postgresql://tester:hunter2@127.0.0.1:{port}/postgres", 1, "authentication failed"),
        ("postgresql://tester:x@hunter2@127.0.0.1:{port}/postgres", 2, "malformed"),
        ("postgresql://tester:hunter2/x@127.0.0.1:{port}/postgres", 2, "malformed"),
        ("postgresql://tester:hunter2%zz@127.0.0.1:{port}/postgres", 2, "malformed"),
        ("postgresql://tester:hunter2?x@127.0.0.1:{port}/postgres", 2, "malformed"),
        ("postgresql://tester:hunter2/x?user=y@127.0.0.1:{port}/postgres", 2, "malformed"),
        ("postgresql://tester:12?hunter2=x@127.0.0.1:{port}/postgres", 2, "parameter 1 of"),
        ("postgresql://127.0.0.1:{port}/postgres?password=x&hunter2=y", 2, "parameter 2 of"),
        ("postgresql://127.0.0.1:{port}/postgres?password=hunter2%", 2, "malformed"),
        ("host=127.0.0.1 port={port} password=hunter2", 2, "postgresql:// URL"),
        ("mysql+pymysql://tester:hunter2@127.0.0.1:{port}/db", 2, "mysql databases are not"),
    ],
)
def test_a_password_is_never_printed(shop, postgresql, address, status, message):
    address = address.format(port=postgresql.port)
    mapping = triples_map("T", table("t"), "id", v="v")
    said = shop.refuses(mapping, message, options=["--db", address], status=status)
    source = f'rml:source [ d2rq:jdbcDSN "{address}" ] ; {table("t")}'
    said += shop.refuses(D2RQ + triples_map("T", source, "id", v="v"), message, status=status)
    assert "hunter2" not in said
