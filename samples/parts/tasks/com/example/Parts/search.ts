import { parts } from '../data/catalogue.js';

interface Params {
  text: string;
  category: string | null;
  limit: number;
}

export default function search({ text, category, limit }: Params): typeof parts {
  return parts
    .filter((part) => part.name.toLowerCase().includes(text.toLowerCase()))
    .filter((part) => category === null || part.category === category)
    .slice(0, limit);
}
