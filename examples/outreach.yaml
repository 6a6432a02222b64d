# andante preview examples/outreach.yaml --sandbox
type: outreach
name: Spring introductions
list: leads.csv
steps:
  - type: invite
    variants:
      - text: 'Hi {{firstName}}, {{iceBreaker | default: "I like what you are building"}}. Shall we connect?'
      - text: "Hi {{firstName}}, I would like to hear about your work."
  - type: wait
    duration: 2d
  - type: message
    text: Thanks for connecting, {{firstName}}. Are you open to a short call?
