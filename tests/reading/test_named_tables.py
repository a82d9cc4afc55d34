"""Reading named tables, their dependencies and foreign keys, and the SQL of a join."""

import pickle
import sqlite3
from contextlib import closing

import openpyxl
import pytest

import fdasp

TABLES = {
    "books": [("id", "shelf", "left"), ("b1", "s1", "x"), ("b1", "s2", "x"), ("b2", "s3", "y")],
    "shelves": [("id", "room no"), ("s1", "4"), ("s2", "4")],
}
KEYS = "books: id -> *\nshelves: id -> room no\nbooks.shelf references shelves.id\n"


@pytest.fixture
def files(write):
    return [write(f"{name}.csv", "".join(",".join(row) + "\n" for row in rows)) for name, rows in TABLES.items()]


@pytest.fixture
def db(files):
    return fdasp.read(*files, separate=True, fds=KEYS)


def as_sqlite(folder):
    with closing(sqlite3.connect(folder / "all.db")) as connection, connection:
        for name, (header, *rows) in TABLES.items():
            connection.execute(f"CREATE TABLE {name} {header}")
            connection.executemany(f"INSERT INTO {name} VALUES ({', '.join('?' * len(header))})", rows)
        connection.execute("CREATE VIEW some AS SELECT * FROM books")
    return folder / "all.db"


def as_workbook(folder):
    book = openpyxl.Workbook()  # its first sheet stays empty
    for name, rows in {**TABLES, "hidden": [("a", "b"), ("1", "2")]}.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book["hidden"].sheet_state = "hidden"
    book.save(folder / "all.xlsx")
    return folder / "all.xlsx"


@pytest.mark.parametrize(("make", "place"), [(as_sqlite, "all.db:books:3"), (as_workbook, "all.xlsx:books:4")])
def test_each_table_of_one_file_is_named(make, place, tmp_path):
    db = fdasp.read(make(tmp_path), separate=True, fds=KEYS)
    assert db.tables == {name: rows[0] for name, rows in TABLES.items()}
    assert db.query('SELECT b.id, "room no" FROM books b, shelves s WHERE shelf = s.id') == [("b1", "4")]
    assert [str(item.origin) for item in db.dangling()] == [str(tmp_path / place)]


def test_an_option_still_chooses_one_table(tmp_path):
    assert list(fdasp.read(as_sqlite(tmp_path), separate=True, table="some", fds="id -> *").tables) == ["some"]
    assert list(fdasp.read(as_workbook(tmp_path), separate=True, sheet="hidden", fds="a -> *").tables) == ["hidden"]


def test_files_are_united_unless_they_are_asked_to_be_separate(files):
    united = fdasp.read(*files, fds="id -> shelf")
    assert (united.attributes, united.tables) == (("id", "shelf", "left", "room no"), {})
    for sql in ("SELECT 1 FROM books, shelves", "SELECT id FROM a JOIN b USING (id)", "SELECT id UNION SELECT shelf"):
        with pytest.raises(fdasp.InputError, match="--separate"):
            united.query(sql)
    for text in KEYS.splitlines():
        with pytest.raises(fdasp.InputError, match="--separate"):
            united.with_fds([text])


def test_two_files_of_one_name_are_refused(files, tmp_path):
    (tmp_path / "books.tsv").write_text("a\tb\n1\t2\n")
    with pytest.raises(fdasp.InputError, match=r"books.csv and .*books.tsv: two tables are called books"):
        fdasp.read(*files, tmp_path / "books.tsv", separate=True)


def test_facts_and_pickles_keep_the_tables_and_the_foreign_keys(db, write):
    for again in (fdasp.read(write("all.lp", db.facts())), pickle.loads(pickle.dumps(db))):
        assert (again.tables, again.fds, again.references) == (db.tables, db.fds, db.references)
        assert list(again.rows) == list(db.rows)


def test_a_file_of_facts_brings_its_dependencies_to_its_table(files, write):
    other = write("rooms.lp", "cell(1,id,r1). cell(1,floor,1). fd(id,floor).")
    assert fdasp.read(*files, other, separate=True).fds == (fdasp.Dependency(("rooms.id",), "rooms.floor"),)


@pytest.mark.parametrize(
    "text",
    [
        "books: id -> *",
        "BOOKS : ID -> shelf, left  # a note: two columns",
        '"books": id -> shelf; books: id -> left',
        "books.id -> *",
        '"books"."id" -> books."shelf", "books".left',
        "books.id -> shelf, books.left",
    ],
)
def test_spellings_of_a_key(db, text):
    assert [*map(tuple, db.with_fds([text]).fds)] == [(("books.id",), "books.shelf"), (("books.id",), "books.left")]


def test_a_star_is_every_other_column_unless_one_has_that_name():
    assert [item.right for item in fdasp.Database([], ["B -> *"], ["A", "B", "C"]).fds] == ["A", "C"]
    assert [item.right for item in fdasp.Database([], ["B -> *"], ["A", "B", "*"]).fds] == ["*"]


@pytest.mark.parametrize(
    "text",
    [
        "books.shelf REFERENCES shelves.id",
        "books(shelf) references shelves(id)",
        '"books"."shelf" references shelves."id"',
    ],
)
def test_spellings_of_a_foreign_key(files, text):
    assert fdasp.read(*files, separate=True, fds=[text]).references == ("books.shelf references shelves.id",)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("boks: id -> shelf", "unknown table 'boks'; did you mean 'books'"),
        ("books: id -> room no", "table books: unknown column .*another table has 'shelves.room no'"),
        ("books.shelf references shelves", "shelves is a table; name one of its columns"),
        ("id -> shelf", "'id' is ambiguous; write one of 'books.id', 'shelves.id'"),
        ("shelf -> room no", "within one table, not in books and shelves"),
        ("books(id, shelf) references shelves(id, room no)", "over several columns is not supported"),
        ("books.shelv references shelves.id", "did you mean 'books.shelf'"),
    ],
)
def test_a_wrong_dependency_is_named(db, text, cause):
    with pytest.raises(fdasp.InputError, match=cause):
        db.with_fds([text])


@pytest.mark.parametrize(
    "sql",
    [
        "SELECT books.id FROM books, shelves WHERE shelf = shelves.id",
        "SELECT b.id FROM books AS b INNER JOIN shelves s ON (s.id = b.shelf);",
        "select DISTINCT \"books.id\" from SHELVES cross join Books where Shelf = shelves.ID and books.left = 'x'",
        "SELECT books.id AS book FROM books b JOIN shelves s ON b.shelf = s.id JOIN shelves t ON t.id = s.id",
        "(SELECT id FROM books WHERE shelf = 's1') UNION (SELECT id FROM books WHERE shelf = 's2')",
    ],
)
def test_spellings_of_a_join(db, sql):
    assert db.query(sql) == [("b1",)]


def test_the_columns_of_a_result(db):
    assert db.query("SELECT * FROM books JOIN shelves USING (id)").columns[2:] == ("books.left", "shelves.room no")
    assert db.query("SELECT a.id, b.id AS other, 1 FROM books a, books b").columns == ("a.id", "other", "1")
    assert db.query("SELECT a.id AS id, b.id AS id FROM books a, shelves b").columns == ("id", "id'")


def test_a_query_on_one_table_keeps_its_default_answer(db):
    assert db.query("SELECT id, shelf FROM books") == db.query("SELECT books.id, shelf") == [("b2", "s3")]


@pytest.mark.parametrize(
    ("sql", "cause"),
    [
        ("SELECT id FROM books, shelves s", "'id' is ambiguous; write one of 'books.id', 's.id'"),
        ("SELECT books.id FROM books a, books b", "'id' is ambiguous; write one of 'a.id', 'b.id'"),
        ("SELECT 1 FROM books LEFT JOIN shelves ON shelf = shelves.id", "an outer join"),
        ("SELECT 1 FROM books FULL OUTER JOIN shelves USING (id)", "an outer join"),
        ("SELECT 1 FROM books ANTI JOIN shelves USING (id)", "ANTI JOIN"),
        ("SELECT id FROM books WHERE shelf IN (SELECT id FROM shelves)", "a subquery"),
        ("SELECT id FROM books WHERE EXISTS (SELECT 1 FROM shelves)", "a subquery"),
        ("SELECT 1 FROM books JOIN (SELECT id FROM shelves) s USING (id)", "a subquery"),
        ("SELECT id FROM books UNION ALL SELECT id FROM shelves", "UNION ALL"),
        ("SELECT id FROM books INTERSECT SELECT id FROM shelves", "INTERSECT"),
        ("SELECT id FROM books UNION SELECT id FROM shelves LIMIT 1", "LIMIT"),
        ("SELECT id FROM books UNION SELECT COUNT(*) FROM shelves", "an aggregate in a UNION"),
        ("SELECT id, shelf FROM books UNION SELECT id FROM shelves", "as many columns, not 2 and 1"),
        ("SELECT 1 FROM books, books", "books stands twice in FROM"),
        ("SELECT shelf FROM shelves", "no table in FROM has a column 'shelf'; there is 'books.shelf'"),
        ("SELECT x.id FROM books", "FROM has no table 'x'"),
        ("SELECT id FROM book", "unknown table 'book'; did you mean 'books'"),
        ("SELECT id", "name the tables with FROM"),
    ],
)
def test_what_a_join_lacks_is_refused_by_name(db, sql, cause):
    with pytest.raises(fdasp.InputError, match=cause):
        db.query(sql)
