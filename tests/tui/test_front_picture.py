from itertools import product

from rich.cells import cell_len
from textual.app import App

from explorer.tui.widgets.front_picture import FrontPicture, _Picture
from tests.given_fronts import front_of
from tests.tui.driver import User, journey

TWO = front_of([(0, 400), (2, 200), (8, 0)], ["requests", "cover"], unproven=[2])
THREE = front_of([(0, 8, 10**30), (1, 2, 10**30 + 1), (4, 0, 10**30)], ["看護師" * 9, "\x1b", "c"])


class Viewer(App):
    clicked = ()

    def compose(self):
        yield FrontPicture()

    def on_front_picture_clicked(self, message):
        self.clicked += (message.place,)


@journey
async def test_it_draws_the_points_and_tells_of_clicks():
    async with Viewer().run_test(size=(40, 8)) as pilot:
        user, picture = User(pilot), pilot.app.query_one(FrontPicture)
        picture.show(TWO, chosen=1, marked=[0, 7])
        await pilot.pause()
        assert user.lines == [
            "↑ cost of cover     ● proven ○ unproven ",
            "400 ┤ ★                                 ",
            "    │                                   ",
            "200 ┤        [●]                        ",
            "    │                                   ",
            "  0 ┤                                 ○ ",
            "    └──────── 2 ────────────────────────",
            "      0       cost of requests →      8 ",
        ]
        for offset in ((37, 5), (30, 1), (6, 1)):
            await pilot.click(offset=offset)
        await pilot.pause()
        assert pilot.app.clicked == (2, 0)


def test_a_click_finds_a_line_and_takes_turns_among_points_in_one_cell():
    first, second = (_Picture(41, 13, THREE, chosen, ()) for chosen in (0, 2))
    assert first.place_at(13, 8) == 1
    assert (first.place_at(34, 10), second.place_at(34, 10)) == (2, 0)


def test_it_fits_any_size():
    for front, width, height in product((TWO, THREE), (0, 1, 15, 16, 17, 23, 90), (0, 4, 5, 30)):
        picture = _Picture(width, height, front, 1, [2])
        lines = ["".join(text for text, _ in row) for row in picture.cells]
        assert list(map(cell_len, lines)) == [width] * height
        assert "\x1b" not in "".join(lines)
        assert ("[●]" in "".join(lines)) == (width >= 16 and height >= 5)
