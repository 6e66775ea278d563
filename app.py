"""For `python app.py`, and for `gunicorn app:server`. See docs/hosting.md."""

if __name__ == "__main__":
    from untangle_dash.cli import main

    main()
else:
    from untangle_dash.wsgi import server as server
