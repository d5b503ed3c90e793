"""The web server: reads a request, calls a service, shows the result."""
