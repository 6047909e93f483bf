"""A mass in Russian words, as an act repeats it against alteration."""

from fieldtool.metrology.rounding import fixed

UNITS = (
    " один два три четыре пять шесть семь восемь девять десять одиннадцать двенадцать тринадцать "
    "четырнадцать пятнадцать шестнадцать семнадцать восемнадцать девятнадцать"
)
TENS = "  двадцать тридцать сорок пятьдесят шестьдесят семьдесят восемьдесят девяносто"
HUNDREDS = " сто двести триста четыреста пятьсот шестьсот семьсот восемьсот девятьсот"
FEMININE = {"один": "одна", "два": "две"}
Noun = tuple[str, str, str]  # After one, after two to four, and after any other number.
MILLION: Noun = ("миллион", "миллиона", "миллионов")
THOUSAND: Noun = ("тысяча", "тысячи", "тысяч")
TONNE: Noun = ("тонна", "тонны", "тонн")


def tonnes_in_words(mass_t: float) -> str:
    """Kilograms stay in figures, as kopecks do. Under a thousand million tonnes."""
    whole, kilograms = fixed(mass_t, 3).replace(",", ".").split(".")
    millions, thousands, tonnes = int(whole) // 10**6, int(whole) // 1000 % 1000, int(whole) % 1000
    words = [
        *(_counted(millions, MILLION) if millions else ()),
        *(_counted(thousands, THOUSAND) if thousands else ()),
        *(() if int(whole) else ("ноль",)),
        *_counted(tonnes, TONNE),
    ]
    return f"{' '.join(filter(None, words)).capitalize()} {kilograms} кг"


def _counted(number: int, noun: Noun) -> list[str]:
    """For a number under a thousand."""
    hundreds, rest = divmod(number, 100)
    tens, units = divmod(rest, 10) if rest >= 20 else (0, rest)
    last = UNITS.split(" ")[units]
    return [
        HUNDREDS.split(" ")[hundreds],
        TENS.split(" ")[tens],
        last if noun is MILLION else FEMININE.get(last, last),
        noun[0 if units == 1 else 1 if 2 <= units <= 4 else 2],
    ]
