import contextlib

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from wtwrap import InputError
from wtwrap.airfoils.from_files import airfoil_of_files
from wtwrap.model.airfoil_files import AirfoilFiles

STALL = "-2 alpha0\n12 alpha1\n-10 alpha2\n6.3 C_nalpha\nDEFAULT T_f0\n1.5 Cn1\n-0.9 Cn2\n0.007 Cd0\n-0.05 Cm0\n"


def lines(rows, separator=" "):
    return "".join(separator.join(f"{value:.10g}" for value in row) + "\n" for row in rows)


def aerodyn(*tables, names="Alpha Cl Cd Cm", stall=""):
    """Each table is its Reynolds number in millions, its control setting and its rows."""
    text = f'! made up\n"default" InterpOrd\n2 NumCoords\n0.25 0\n1 0\n{len(tables)} NumTabs ! so many\n'
    for millions, control, rows in tables:
        text += f"{millions} Re\n{control} UserProp\n{bool(stall)} InclUAdata\n{stall}{len(rows)} NumAlf\n"
        text += f"! {names}\n! (deg) (-) (-)\n{lines(rows)}"
    return text


def side_by_side(rows, count, label):
    return f"title\nmore\n{count} Number of airfoil tables\n{label}\n" + "0 0 setting\n" * 10 + lines(rows)


def one_after_another(*tables):
    parts = (f"{re} Reynolds number\n" + "0 setting\n" * 8 + lines(rows) + "EOT\n" for re, rows in tables)
    return f"title\nmore\nstill more\n{len(tables)} Number of airfoil tables\n" + "".join(parts)


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("polars")

    def airfoil(*contents, **keys):
        paths = [folder / f"{number}.txt" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return airfoil_of_files(AirfoilFiles(files=paths, **keys))

    return airfoil


@pytest.fixture(scope="module")
def samples(rows, xfoil_text):
    """The same polar, at a Reynolds number of 3 million, in each format."""
    with_cdp = np.insert(rows, 3, 0.001, axis=1)
    xfoil_head = xfoil_text([]).partition("   alpha")[0]
    return {
        "xfoil": xfoil_text(rows),
        "xflr5": f"{xfoil_head} alpha CL CD CDp Cm Top Xtr Bot Xtr\n ----- --\n"
        + lines(np.pad(with_cdp, ((0, 0), (0, 7)))),
        "xflr5 csv": f"{xfoil_head}alpha,CL,CD,CDp,Cm\n{lines(with_cdp, ',')}",
        "airfoiltools": "Xfoil polar. Made up\nReynolds number,3000000\nMach,0\nMax Cl/Cd alpha,5\n\n"
        f"Alpha,Cl,Cd,Cdp,Cm\n{lines(with_cdp, ',')}",
        "airfoiltools in Spain": "Xfoil polar. Made up;;\nReynolds number;3,00E+06;;\n;;\nAlpha;Cl;Cd;Cdp;Cm\n"
        + lines(with_cdp, ";").replace(".", ","),
        "aerodyn 15": aerodyn((3, 0, rows), stall=STALL),
        "aerodyn 15 in another order": aerodyn((3, 0, rows[:, [0, 2, 1, 3]]), names="Alpha Cd Cl Cm"),
        "aerodyn 14": side_by_side(rows, 1, "3 Reynolds number in millions"),
        "aerodyn 13": one_after_another((3, rows)),
        "table": "Cm (c/4),Re,C_D,AoA [deg],Cl/Cd,Cl\n"
        + lines([(m, 3e6, d, a, 9, cl) for a, cl, d, m in rows[::-1]], ","),
        "radians": "alpha_rad;lift;drag;moment;Re (million)\n"
        + lines([(np.radians(a), *rest, 3) for a, *rest in rows], ";").replace(".", ","),
    }


def given_part(airfoil):
    return np.array([[p.angle, p.lift, p.drag, p.moment] for p in airfoil.polar if -14 <= p.angle <= 20])


def noted(airfoil, words):
    return any(words in note for note in airfoil.notes)


@pytest.mark.parametrize(("encoding", "ending"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_every_format_gives_the_same_polar(read, samples, rows, encoding, ending):
    for name, text in samples.items():
        airfoil = read(text.replace("\n", ending).encode(encoding))
        np.testing.assert_allclose(given_part(airfoil), rows, atol=1e-9, err_msg=name)
        assert airfoil.reynolds_number == 3e6 and noted(airfoil, "from -14 to 20 degrees"), name


def test_a_workbook_is_a_table(tmp_path, rows):
    book = openpyxl.Workbook()
    for row in [["Wind tunnel"], ["\N{GREEK SMALL LETTER ALPHA} (°)", "CL", "CD", "CM"], *rows.tolist()]:
        book.active.append(row)
    book.save(tmp_path / "polar.xlsx")
    np.testing.assert_allclose(given_part(airfoil_of_files(AirfoilFiles(files=tmp_path / "polar.xlsx"))), rows)


def test_xfoils_two_sweeps_are_put_in_order_and_the_last_try_holds(read, rows, xfoil_text):
    sweeps = [*rows[14:], *rows[14::-1]]
    assert not noted(read(xfoil_text(sweeps)), "repeated")
    airfoil = read(xfoil_text([[5, 0.1, 0.2, 0], *sweeps]))
    np.testing.assert_allclose(given_part(airfoil), rows)
    assert noted(airfoil, "repeated")


def test_a_point_that_overflowed_is_left_out_with_a_note(read, rows, xfoil_text):
    airfoil = read(xfoil_text(rows).replace("   1.5400", " ********"))
    assert len(given_part(airfoil)) == len(rows) - 1 and noted(airfoil, "left out: 1 of 35")


def test_a_reynolds_number_that_follows_the_lift_is_not_taken(read, rows, xfoil_text):
    airfoil = read(xfoil_text(rows, kind="~ 1/sqrt(CL)"))
    assert airfoil.reynolds_number is None and noted(airfoil, "changes with its lift")


def test_several_reynolds_numbers_come_from_files_tables_or_a_column(read, rows, xfoil_text):
    weak = rows * [1, 0.5, 1, 1]
    both = [(*row, number) for part, number in ((rows, 6e6), (weak, 1e6)) for row in part]
    for airfoil in (
        read(xfoil_text(rows, 6), xfoil_text(weak, 1)),
        read(xfoil_text(rows), xfoil_text(weak), reynolds_number=[6e6, 1e6]),
        read(aerodyn((1, 0, weak), (6, 0, rows))),
        read(side_by_side(np.hstack([weak, rows[:, 1:]]), 2, "1 6 Reynolds numbers in millions")),
        read(side_by_side(np.hstack([weak[:, :3], rows[:, 1:3]]), 2, "1 6 Re")),
        read(one_after_another((1, weak), (6, rows))),
        read("alpha (deg),cl,cd,cm,Re\n" + lines(both, ",")),
    ):
        found = [(each.reynolds_number, given_part(each)[:, 1].max()) for each in airfoil.by_reynolds_number]
        assert found == [(1e6, 0.77), (6e6, 1.54)]


def test_of_aerodyns_tables_only_those_in_use_and_without_a_flap_are_taken(read, rows):
    weak = rows * [1, 0.5, 1, 1]
    flapped = read(aerodyn((3, -10, weak), (3, 0, rows), (3, 10, weak)))
    unused = read(aerodyn((3, 0, rows), (6, 0, weak)).replace("2 NumTabs", "1 NumTabs"))
    for airfoil, note in ((flapped, "control settings"), (unused, "NumTabs is 1")):
        assert given_part(airfoil)[:, 1].max() == 1.54 and not airfoil.other_polars and noted(airfoil, note)


def test_aerodyns_stall_constants_are_kept_if_whole(read, rows):
    assert read(aerodyn((3, 0, rows), stall=STALL)).stall.normal_force_slope == 6.3
    airfoil = read(aerodyn((3, 0, rows), stall=STALL.replace("1.5 Cn1", '"default" Cn1')))
    assert airfoil.stall is None and noted(airfoil, "incomplete")


def test_a_missing_moment_is_zero_and_noted(read, rows):
    for text in ("alpha (deg) cl cd\n" + lines(rows[:, :3]), aerodyn((3, 0, rows), names="Alpha Cl Cd Cpmin")):
        airfoil = read(text)
        assert {point.moment for point in airfoil.polar} == {0} and noted(airfoil, "no pitching moment")


def test_angles_with_no_unit_are_never_guessed_in_silence(read, rows):
    assert noted(read("alpha cl cd cm\n" + lines(rows)), "taken as degrees")
    in_radians = "alpha cl cd cm\n" + lines(rows * [np.pi / 180, 1, 1, 1])
    with pytest.raises(InputError, match=r"alpha has no unit.*`units: \{alpha: deg\}`"):
        read(in_radians)
    np.testing.assert_allclose(given_part(read(in_radians, units={"alpha": "rad"})), rows)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("alpha(rad) cl cd\n-3.14 0 0.1\n0 0.2 0.01\n3.14 0 0.1\n", [(-180, 0), (0, 0.2), (180, 0)]),
        ("alpha(deg) cl cd\n-180 0.1 0.1\n0 0.2 0.01\n180 -0.1 0.1\n", [(-180, 0), (0, 0.2), (180, 0)]),
        (
            "alpha(deg) cl cd\n0 0.2 0.01\n180 0 0.1\n190 0.5 0.1\n360 0.2 0.01\n",
            [(-180, 0), (-170, 0.5), (0, 0.2), (180, 0)],
        ),
    ],
)
def test_a_whole_circle_is_closed_however_it_is_written(read, table, expected):
    assert [(point.angle, point.lift) for point in read(table).polar] == expected


def test_a_faulty_file_is_refused_with_its_place(read, rows, samples, xfoil_text):
    two = np.hstack([rows, rows[:, 1:]])
    for contents, message in [
        ([xfoil_text(rows, 0)], "inviscid"),
        ([xfoil_text(rows)[:-25]], "line 46: this row has 5 values"),
        ([xfoil_text(rows).replace("1.5400", "1.54o0")], "line 38: '1.54o0' is not a number"),
        ([xfoil_text([])], "needs 2 to"),
        ([xfoil_text(rows)] * 2, "each hold a polar for a Reynolds number of 3e"),
        ([samples["aerodyn 15"].rsplit("\n", 3)[0]], "NumAlf is not the number of rows"),
        ([samples["aerodyn 15"].replace("1.54", "1,54")], "has 5 numbers"),
        ([aerodyn((3e6, 0, rows))], "no blade has a Reynolds number of 3e\\+12"),
        ([side_by_side(two, 2, "0 10 Table ID")], "Reynolds numbers or for settings of a flap"),
        ([samples["aerodyn 13"].replace("1 Number", "2 Number")], "has 1 tables, and not 2"),
        ([lines(rows)], "has a name for each"),
        (["alpha (deg),cl,cd,CD\n" + lines(rows, ",")], "could each be the drag"),
        (["alpha (deg),cl,cd (counts),cm\n" + lines(rows, ",")], "plain coefficient"),
        (["alpha (deg),cd,cl,cm\n" + lines(rows, ",")], "line 2: no polar has -0.7 for its drag"),
        (["alpha (rad),cl,cd,cm\n" + lines(rows, ",")], "for its angle"),
        (["alpha (deg) cl cd cm\n" + lines(rows), xfoil_text(rows)], "gives no Reynolds number"),
        ([b""], "empty"),
    ]:
        with pytest.raises(InputError, match=message):
            read(*contents)


@given(st.data())
def test_a_damaged_file_is_read_or_refused(read, samples, data):
    text = data.draw(st.sampled_from(list(samples.values())))
    start = data.draw(st.integers(0, len(text)))
    length = data.draw(st.sampled_from([0, 1, 5, 40, len(text)]))
    inserted = data.draw(st.sampled_from(["", "\n", "nan", "inf", "1e999", "-", ",", '"', "!", "\0", " 0 ", "EOT\n"]))
    with contextlib.suppress(InputError):
        polar = read(text[:start] + inserted + text[start + length :]).polar
        assert (polar[0].angle, polar[-1].angle) == (-180, 180)


def test_the_public_decks_airfoils_are_read_number_for_number(shared):
    paths = sorted((shared / "decks" / "v5.0_nrel5mw_land").rglob("*_A17.dat"))
    assert len(paths) == 6
    for path in paths:
        text = path.read_text(encoding="utf-8")
        expected = np.loadtxt(text[text.index("NumAlf") :].splitlines()[1:], comments="!")
        found = airfoil_of_files(AirfoilFiles(files=path)).polar
        np.testing.assert_array_equal([[p.angle, p.lift, p.drag, p.moment] for p in found], expected)
