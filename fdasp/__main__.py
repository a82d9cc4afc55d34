from fdasp._cli import main

main()
