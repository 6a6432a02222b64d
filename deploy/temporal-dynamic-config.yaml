# Temporal's dynamic settings. The server wants this file, and Andante needs only its defaults.
{}
