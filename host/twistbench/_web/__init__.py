"""The web page, rendered on the server.

`app` puts it together and `guards` decides who may ask. Each module in `pages` reads a form,
calls the same functions as the command line, and hands their results to a template.
"""
