import type { EnumerationProvider } from 'ie-connector/server';
import { parts } from './catalogue.js';

const categories: EnumerationProvider = () => parts.map((part) => part.category);

export default categories;
