import { z } from 'zod';

// The content policy forbids the code that zod would compile. This must run before any schema is built.
z.config({ jitless: true });
