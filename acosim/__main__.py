import sys

from acosim._cli.main import main

sys.exit(main())
