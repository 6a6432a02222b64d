import type { ReactNode } from 'react';
import { navigate } from 'wouter/use-hash-location';
import { api } from '../../api.js';
import { AccountChoice, Check, Form, Input, TextArea, type Values } from '../../ui/form.js';
import { Card, Page } from '../../ui/page.js';
import { Picker } from '../../ui/picker.js';

const commaList = (text = ''): string[] => text.split(',').filter((word) => word.trim());

async function start(values: Values, idempotencyKey: string): Promise<void> {
  const [companyId, schoolId] = [values.text('companyId'), values.text('schoolId')];
  const search = {
    keywords: values.text('keywords'),
    title: values.text('title'),
    location: values.text('location'),
    ...(companyId ? { currentCompany: [companyId] } : { company: values.text('company') }),
    ...(schoolId ? { schoolFilter: [schoolId] } : { school: values.text('school') }),
  };
  const { campaign } = await api.call('POST /campaigns', {
    idempotencyKey,
    userId: values.text('userId'),
    body: {
      type: 'crawl',
      name: values.text('name') ?? '',
      search: Object.values(search).some(Boolean) ? search : undefined,
      keepToPlace: search.location !== undefined && values.isOn('keepToPlace'),
      seeds: values.lines('seeds'),
      maxProfiles: values.number('maxProfiles'),
      maxDepth: values.number('maxDepth'),
      followConnections: values.isOn('followConnections'),
      contactInfo: values.isOn('contactInfo'),
      match: {
        groups: values.lines('groups').map((line) => ({ keywords: commaList(line) })),
        exclude: commaList(values.text('exclude')),
      },
    },
  });
  navigate(`/campaigns/${campaign.id}`);
}

export function NewCrawlPage(): ReactNode {
  return (
    <Page
      title="New crawl"
      lead="It reads profiles and sends nothing."
      back={{ href: '/campaigns', label: 'Campaigns' }}
    >
      <Form submit="Start crawl" onSubmit={start}>
        <Card title="Where it starts" lead="A search, some profiles, or both.">
          <div className="grid">
            <Input label="Name" name="name" required />
            <AccountChoice />
          </div>
          <div className="grid tight">
            <Input label="Keywords" name="keywords" placeholder="engineer" />
            <Input label="Job title" name="title" />
            <Picker label="Place" name="location" kind="place" placeholder="Porto" />
            <Picker label="Company" name="company" kind="company" />
            <Picker label="School" name="school" kind="school" />
          </div>
          <Check
            label="Keep to this place: people who live elsewhere are no leads"
            name="keepToPlace"
            defaultChecked
          />
          <TextArea label="Profile addresses" name="seeds" hint="One on each line." />
        </Card>
        <Card title="Who is a lead" lead="With no rules, everyone is.">
          <div className="grid">
            <TextArea
              label="Must match"
              name="groups"
              placeholder={'engineer, developer\nsenior, lead'}
              hint="A lead matches one word of every line."
            />
            <TextArea
              label="Must not match"
              name="exclude"
              placeholder="recruiter, student"
              hint="Separate words with commas."
            />
          </div>
        </Card>
        <Card title="How far it goes">
          <div className="grid">
            <Input label="Most profiles" name="maxProfiles" type="number" min={1} defaultValue={100} />
            <Input label="Most steps from the start" name="maxDepth" type="number" min={0} defaultValue={2} />
          </div>
          <Check label="Also follow each person's visible connections" name="followConnections" />
          <Check label="Read contact details" name="contactInfo" />
        </Card>
      </Form>
    </Page>
  );
}
