from datetime import date, timedelta

from dateutil.relativedelta import relativedelta


def main() -> None:
    steps = [relativedelta(months=n) for n in range(360)]
    checksum = 0
    for offset in range(3000):
        start = date(2000, 1, 1) + timedelta(days=offset)
        for step in steps:
            due = start + step
            checksum += due.day + due.isoweekday()
    print(checksum)


main()
