from tailhouse.cli import main

main()
