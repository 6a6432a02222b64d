# The campaign of docs/guide.md
type: outreach
name: My first campaign
list: leads.csv
approval: true
steps:
  - type: invite
    note: 'Hi {{firstName}}, {{iceBreaker | default: "I like what you are building"}}. Shall we connect?'
  - type: message
    text: Thanks for connecting, {{firstName}}. Are you open to a short call?
