import { QueryClientProvider } from '@tanstack/react-query';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { Router } from 'wouter';
import { queryClient } from './api.js';
import { App } from './app.js';
import { ignoreDoubleClicks } from './ui/double-clicks.js';
import { usePath } from './ui/url-filters.js';
import './styles/theme.css';
import './styles/layout.css';
import './styles/controls.css';
import './styles/content.css';
import './styles/daily-work.css';
import './styles/sequence.css';
import './styles/approvals.css';

ignoreDoubleClicks();

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <QueryClientProvider client={queryClient}>
      <Router hook={usePath}>
        <App />
      </Router>
    </QueryClientProvider>
  </StrictMode>,
);
