"""For `python app.py`, and for `gunicorn app:server`."""

from untangle_dash.cli import main

if __name__ == "__main__":
    main()
