import sys

from radiolab.classroom import main

sys.exit(main())
