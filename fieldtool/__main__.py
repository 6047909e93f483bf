from fieldtool.cli import main

main()
