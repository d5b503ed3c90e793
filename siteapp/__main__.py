import sys

from siteapp.cli import main

sys.exit(main())
