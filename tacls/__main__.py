from tacls.cli import main

raise SystemExit(main())
