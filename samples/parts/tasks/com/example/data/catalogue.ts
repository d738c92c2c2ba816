// These two lists stand in for a database.

export const parts = [
  { number: 'P-100', name: 'Hand truck', category: 'assembly', price: '89.00' },
  { number: 'P-110', name: 'Wheel with axle bearing', category: 'assembly', price: '12.50' },
  { number: 'P-200', name: 'Frame', category: 'steel', price: '41.20' },
  { number: 'P-210', name: 'Axle', category: 'steel', price: '6.75' },
  { number: 'P-300', name: 'Bolt M8 <zinc>', category: 'fastener', price: '0.10' },
];

export const uses = [
  { parent: 'P-100', number: 'P-300', quantity: 6 },
  { parent: 'P-100', number: 'P-110', quantity: 2 },
  { parent: 'P-100', number: 'P-200', quantity: 1 },
  { parent: 'P-100', number: 'P-210', quantity: 1 },
  { parent: 'P-110', number: 'P-300', quantity: 4 },
];
