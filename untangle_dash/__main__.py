from untangle_dash.cli import main

main()
